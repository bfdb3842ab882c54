package org.eegflow.pipeline.step;

import org.eegflow.formats.internal.events.EventClock;
import org.jspecify.annotations.Nullable;

/**
 * A file that a step needs read at ingestion.
 *
 * <p>A plain name is looked for beside the recording.
 */
public sealed interface Sidecar {

  String file();

  /** Its rows join the header's events. A null column, or kind of time, is found out. */
  record EventTable(
      String file,
      @Nullable String sampleColumn,
      @Nullable String secondsColumn,
      @Nullable String labelColumn,
      EventClock.@Nullable Time time)
      implements Sidecar {}

  /** Its positions replace those of the channels that it names. */
  record Positions(String file) implements Sidecar {}
}
