/** Writing signals to files. Start at {@link org.eegflow.formats.write.ExportFormat}. */
package org.eegflow.formats.write;
