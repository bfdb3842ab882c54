package org.eegflow.formats.internal.edf;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eegflow.dsp.signal.Event;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.Column;
import org.eegflow.formats.internal.binary.Fields;
import org.eegflow.formats.internal.binary.Window;

/** Reads the events, the sub-second start and the gaps from EDF+ annotation signals. */
final class EdfAnnotations {
  private static final char TEXT_END = 0x14;
  private static final Pattern TIMING =
      Pattern.compile(" *+([-+]?\\d{1,10}(?:[.,]\\d*+)?) *+(?:\\x15([-+\\d.,eE ]*+))?");

  /** Below this size, reading whole records beats one read for each annotation. */
  private static final int SMALL_RECORD_BYTES = 4096;

  private static final int MAX_BYTES_PER_RECORD = 16 << 20;

  private final EdfHeader header;
  private final InfoBuilder info;
  private final Warnings warnings;
  private final double rateHz;
  private double firstSeconds;
  private double nextSeconds;

  private EdfAnnotations(EdfHeader header, InfoBuilder info, Warnings warnings) {
    this.header = header;
    this.info = info;
    this.warnings = warnings;
    rateHz = info.rateHz();
  }

  /** Adds what the annotations say to a builder that already has the channels. */
  static void read(BinaryFile file, EdfHeader header, InfoBuilder info, Warnings warnings)
      throws IOException {
    List<Column> columns =
        header.signals.stream()
            .filter(EdfHeader.Signal::isAnnotations)
            .map(EdfHeader.Signal::column)
            .toList();
    EdfAnnotations reader = new EdfAnnotations(header, info, warnings);
    if (!columns.isEmpty()) {
      reader.scan(file, columns);
    } else if (header.discontinuous) {
      warnings.add("the file is marked discontinuous but has no annotations, so gaps are unknown");
    }
    if (header.startTime != null) {
      info.startTime(
          header.startTime.plus(Duration.ofNanos(Math.round(reader.firstSeconds * 1e9))));
    }
  }

  private void scan(BinaryFile file, List<Column> columns) throws IOException {
    Window window =
        new Window(file, header.recordBytes < SMALL_RECORD_BYTES ? Window.BULK_BYTES : 0);
    for (long record = 0; record < header.records; record++) {
      for (int i = 0; i < columns.size(); i++) {
        Column column = columns.get(i);
        long length = column.perRecord() * column.type().bytes;
        if (length > MAX_BYTES_PER_RECORD) {
          throw file.damaged("the annotations of one record exceed the limit of 16 MiB");
        }
        long offset = header.dataOffset + record * header.recordBytes + column.offset();
        int at = window.load(offset, (int) length);
        readLists(window.bytes(), at, at + (int) length, i == 0 ? record : -1);
      }
      nextSeconds += header.recordSeconds;
    }
  }

  /** Reads the NUL-separated lists. The first one times {@code record}, unless that is -1. */
  private void readLists(byte[] bytes, int from, int to, long record) throws FormatException {
    long toTime = record;
    int start = from;
    for (int end = from; end <= to; end++) {
      if (end == to || bytes[end] == 0) {
        if (end > start) {
          readList(decode(Arrays.copyOfRange(bytes, start, end)), toTime);
          toTime = -1;
        }
        start = end + 1;
      }
    }
    if (toTime >= 0 && header.discontinuous) {
      warnings.add("some records have no time; each is taken to follow the one before");
    }
  }

  private void readList(String list, long record) throws FormatException {
    String[] fields = list.split(String.valueOf(TEXT_END), Limits.EVENTS);
    Matcher timing = TIMING.matcher(fields[0]);
    if (fields.length < 2 || !timing.matches()) {
      if (!list.isBlank()) {
        warnings.add("some annotations are malformed and are left out");
      }
      return;
    }
    boolean keepsTime = record >= 0 && fields[1].isEmpty();
    if (keepsTime) {
      timeRecord(record, Fields.number(timing.group(1)));
    }
    for (int i = 1; i < fields.length; i++) {
      // Nihon Kohden leaves out the NUL after the time-keeping list, so an onset looks like text.
      if (keepsTime && i + 1 < fields.length && !fields[i + 1].isEmpty() && isOnset(fields[i])) {
        timing.reset(fields[i]).matches();
      } else if (!fields[i].isBlank()) {
        double onset = Fields.number(timing.group(1)) - firstSeconds;
        double duration = timing.group(2) == null ? 0 : Fields.number(timing.group(2).strip());
        info.event(new Event(onset, duration, fields[i].strip()));
      }
    }
  }

  private static boolean isOnset(String field) {
    return (field.startsWith("+") || field.startsWith("-")) && TIMING.matcher(field).matches();
  }

  private void timeRecord(long record, double seconds) throws FormatException {
    if (record == 0) {
      firstSeconds = seconds;
      nextSeconds = seconds;
    }
    if (Double.isNaN(rateHz)) {
      return;
    }
    // Writers round these times; one that declares its file continuous gets more slack.
    double slack = Math.max(0.5 / rateHz, header.discontinuous ? 1e-4 : 0.011);
    double jump = seconds - nextSeconds;
    if (jump < -slack && !header.discontinuous) {
      warnings.add("record times run backwards; the file is marked continuous and is read so");
      return;
    }
    if (Math.abs(jump) > slack) {
      info.gap(record * Math.round(rateHz * header.recordSeconds), Math.rint(jump * 1e7) / 1e7);
      if (jump < 0) {
        warnings.add(
            "records overlap in time; they are read end to end, so later events may be early");
      } else if (!header.discontinuous) {
        warnings.add("the file is not marked discontinuous, but record times jump; read as gaps");
      }
    }
    nextSeconds = seconds;
  }

  private String decode(byte[] bytes) {
    Optional<String> text = Fields.strictly(bytes, UTF_8);
    if (text.isEmpty()) {
      warnings.add("annotations are not UTF-8; they are read as Latin-1 or Shift-JIS");
    }
    return text.orElseGet(() -> Fields.decode(bytes));
  }
}
