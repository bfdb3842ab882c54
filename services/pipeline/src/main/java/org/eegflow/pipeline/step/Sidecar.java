package org.eegflow.pipeline.step;

import org.jspecify.annotations.Nullable;

/**
 * A file that a step needs read at ingestion.
 *
 * <p>A plain name is looked for beside the recording.
 */
public sealed interface Sidecar {

  String file();

  /** Its rows join the header's events. A null column is found by its name. */
  record EventTable(
      String file,
      @Nullable String sampleColumn,
      @Nullable String secondsColumn,
      @Nullable String labelColumn)
      implements Sidecar {}

  /** Its positions replace those of the channels that it names. */
  record Positions(String file) implements Sidecar {}
}
