/** The reader of EGI's MFF and simple binary files. */
package org.eegflow.formats.internal.egi;
