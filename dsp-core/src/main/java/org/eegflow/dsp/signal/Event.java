package org.eegflow.dsp.signal;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Something that happened during a recording.
 *
 * @param onset seconds since the first sample, time lost in gaps included
 * @param duration seconds; 0 for an instant
 * @param table the file name of the sidecar table it came from; empty for a recording's own events
 * @param columns its other fields, such as that table's cells, in their order
 */
public record Event(
    double onset, double duration, String label, String table, Map<String, String> columns) {

  public Event {
    columns =
        columns.isEmpty() ? Map.of() : Collections.unmodifiableMap(new LinkedHashMap<>(columns));
  }

  /** One of a recording's own events. */
  public Event(double onset, double duration, String label) {
    this(onset, duration, label, "", Map.of());
  }
}
