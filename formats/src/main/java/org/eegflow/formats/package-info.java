/**
 * Finding and reading EEG files of any supported format. Start at {@link
 * org.eegflow.formats.Recordings}.
 */
package org.eegflow.formats;
