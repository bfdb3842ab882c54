/**
 * Readers of EDF, BDF, GDF, Nihon Kohden, BrainVision and Neuroscan files. Use them through {@link
 * org.eegflow.formats.Recordings}.
 */
package org.eegflow.formats.internal.binary;
