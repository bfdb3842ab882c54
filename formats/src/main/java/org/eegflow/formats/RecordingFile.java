package org.eegflow.formats;

import java.io.Closeable;
import java.util.List;
import java.util.Optional;

/** An open file, with the one or more recordings that it holds. */
public interface RecordingFile extends Closeable {

  /** The format's name for people: {@code EDF+D}, {@code BrainVision}. */
  String format();

  List<Recording> recordings();

  /** What was odd about the file, and how it was read. Never quotes a patient field. */
  List<String> warnings();

  /** The first warning that suggests the file is still being written or copied, if any does. */
  Optional<String> unfinished();

  /**
   * For a table with times, counters or markers, a warning that a CSV of it will lack them.
   *
   * @hidden
   */
  Optional<String> lostAsCsv();

  /**
   * Whether the format's own tools time events by the stored samples, leaving out the pauses.
   *
   * @hidden
   */
  default boolean countsStoredTime() {
    return false;
  }
}
