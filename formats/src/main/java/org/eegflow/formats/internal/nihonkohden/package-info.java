/** The reader of Nihon Kohden files. */
package org.eegflow.formats.internal.nihonkohden;
