/** Events from trigger channels, annotations and tables, on one clock and each once. */
package org.eegflow.formats.internal.events;
