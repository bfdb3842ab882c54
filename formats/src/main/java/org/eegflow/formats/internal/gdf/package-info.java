/** The reader of GDF files. */
package org.eegflow.formats.internal.gdf;
