/** The reader of Neuroscan CNT files. */
package org.eegflow.formats.internal.neuroscan;
