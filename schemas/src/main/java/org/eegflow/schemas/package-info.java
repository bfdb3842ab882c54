/** The topics, the serde of their Avro records, and the client of the schema registry. */
package org.eegflow.schemas;
