/** Reads and writes FIF, the format of Neuromag and MNE. */
package org.eegflow.formats.internal.fif;
