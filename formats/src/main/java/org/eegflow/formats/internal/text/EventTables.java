package org.eegflow.formats.internal.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.SafeText;
import org.eegflow.formats.internal.events.EventClock;
import org.eegflow.formats.internal.text.Sample.Row;
import org.jspecify.annotations.Nullable;

/** Reads events from a table that lies beside a recording. */
public final class EventTables {
  private static final List<String> SECONDS =
      List.of("onset", "onset (s)", "seconds", "time", "time (s)", "time_s");
  private static final List<String> SAMPLES =
      List.of("EEG sample", "sample", "sample number", "latency");
  private static final List<String> LABELS =
      List.of(
          "trial_type",
          "label",
          "decision",
          "type",
          "description",
          "event",
          "marker",
          "condition",
          "value",
          "code");

  /**
   * The names of the columns to use, in any letter case; each one that is null is detected.
   *
   * @param sample sample numbers, counted from 1
   * @param seconds seconds since the first sample, as an alternative to sample numbers
   */
  public record Columns(@Nullable String sample, @Nullable String seconds, @Nullable String label) {
    public static final Columns DETECTED = new Columns(null, null, null);
  }

  private EventTables() {}

  /**
   * One event for each row, in the table's order, those outside the recording included. Each keeps
   * all its cells, with numbers respelt with a decimal point. A row whose time is n/a is left out.
   */
  public static List<Event> read(
      Path file, @Nullable Columns columns, Header header, EventClock clock) throws IOException {
    Columns chosen = columns == null ? Columns.DETECTED : columns;
    if (!Files.isRegularFile(file)) {
      throw new FormatException(
          file, "no such event table; put it beside the recording or correct its name");
    }
    String named = chosen.sample() != null ? chosen.sample() : chosen.seconds();
    List<String> timeNames =
        named != null
            ? List.of(named)
            : Stream.of(SAMPLES.subList(0, 1), SECONDS, SAMPLES).flatMap(List::stream).toList();
    Table table =
        Table.read(file, cells -> Table.find(cells, timeNames) >= 0)
            .orElseThrow(
                () ->
                    new FormatException(
                        file,
                        "has no column named '"
                            + String.join("' or '", timeNames.stream().distinct().toList())
                            + "'; rename the column of event times, or give its name"));
    int time = Table.find(table.names(), timeNames);
    boolean inSamples =
        named != null
            ? chosen.sample() != null
            : Table.find(List.of(table.names().get(time)), SAMPLES) == 0;
    if (inSamples && !header.hasRate()) {
      throw new FormatException(
          file, "counts samples, but the recording states no sampling rate; give --fs");
    }
    int label =
        chosen.label() == null ? Table.find(table.names(), LABELS) : table.column(chosen.label());
    if (label < 0 && chosen.label() != null) {
      throw new FormatException(
          file,
          "has no column named '"
              + chosen.label()
              + "'; it has "
              + String.join(", ", table.names()));
    }
    int duration = inSamples ? -1 : table.column("duration");
    int value = chosen.label() == null ? table.column("value") : -1;
    Timeline timeline = header.timeline();
    List<String> keys = SafeText.unique(table.names());
    List<Event> events = new ArrayList<>();
    for (Row row : table.rows()) {
      if (row.cell(time).equals("n/a")) {
        continue;
      }
      double when = table.number(row, time);
      if (!(Math.abs(when) < 1e15) || (inSamples && when != Math.rint(when))) {
        throw new FormatException(
            file,
            "line "
                + row.line()
                + " has no "
                + (inSamples ? "whole sample number" : "time in seconds")
                + " in column '"
                + table.names().get(time)
                + "'; correct or delete the line");
      }
      Limits.events(file, events.size() + 1L);
      Map<String, String> cells = new LinkedHashMap<>();
      for (int i = 0; i < keys.size(); i++) {
        cells.put(keys.get(i), table.decimals().plain(row.cell(i)).orElse(row.cell(i)));
      }
      double seconds = table.number(row, duration);
      events.add(
          new Event(
              inSamples ? timeline.secondsAt((long) when - 1) : when,
              seconds > 0 && Double.isFinite(seconds) ? seconds : 0,
              IntStream.of(label, value)
                  .filter(i -> i >= 0)
                  .mapToObj(row::cell)
                  .filter(text -> !text.isEmpty() && !text.equals("n/a"))
                  .findFirst()
                  .orElse("event"),
              FileNames.name(file),
              cells));
    }
    return inSamples ? events : clock.elapsed(events, header, FileNames.name(file));
  }
}
