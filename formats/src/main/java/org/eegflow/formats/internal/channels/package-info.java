/** What each channel records, and where it lies. */
package org.eegflow.formats.internal.channels;
