/** The reader of EDF and BDF files. */
package org.eegflow.formats.internal.edf;
