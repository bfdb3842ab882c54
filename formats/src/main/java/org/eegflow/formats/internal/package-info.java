/** What the readers and writers of this module share. Not part of the supported interface. */
package org.eegflow.formats.internal;
