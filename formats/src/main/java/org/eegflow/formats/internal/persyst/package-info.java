/** The reader of Persyst files. */
package org.eegflow.formats.internal.persyst;
