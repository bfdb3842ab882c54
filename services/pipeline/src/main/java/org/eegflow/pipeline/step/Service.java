package org.eegflow.pipeline.step;

import java.util.Locale;

/** The services that host steps. */
public enum Service {
  INGESTION,
  REFERENCING,
  FILTERING,
  CLEANING,
  WINDOWING,
  SPECTROGRAM,
  EXPORT;

  /** The name in topics, logs and commands. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }
}
