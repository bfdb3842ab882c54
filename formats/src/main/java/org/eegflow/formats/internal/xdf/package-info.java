/** The reader of XDF files. */
package org.eegflow.formats.internal.xdf;
