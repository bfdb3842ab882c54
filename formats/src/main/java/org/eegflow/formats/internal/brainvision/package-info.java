/** The reader of BrainVision files. */
package org.eegflow.formats.internal.brainvision;
