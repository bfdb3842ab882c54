package org.eegflow.formats.internal.persyst;

import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eegflow.dsp.signal.Event;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.Fields;
import org.eegflow.formats.internal.binary.IniFile;
import org.eegflow.formats.internal.events.EventClock;
import org.jspecify.annotations.Nullable;

/** The start, the pauses and the comments of a Persyst layout. */
final class PersystTimes {
  private static final double DAY_SECONDS = 86_400;

  /** The stamps come from the computer's clock, which drifts from the amplifier's by less. */
  private static final double DRIFT = 2e-4;

  private static final double STAMP_SECONDS = 0.002;
  private static final Pattern DATE = Pattern.compile("(\\d{1,4})([./-])(\\d\\d?)\\2(\\d{1,4})");
  private static final Pattern TIME =
      Pattern.compile("(\\d\\d?)[:.](\\d\\d)[:.](\\d\\d)(?:\\.\\d*)?");

  private PersystTimes() {}

  /** Adds them to a builder that has its channels. Of the patient it reads only the test's date. */
  static void read(Path layout, IniFile ini, InfoBuilder info, long samples, Warnings warnings)
      throws FormatException {
    NavigableMap<Long, Double> stamps = new TreeMap<>();
    for (String line : ini.lines("sampletimes")) {
      String[] parts = line.split("=", 2);
      double sample = Fields.number(parts[0].strip());
      double seconds = parts.length < 2 ? Double.NaN : Fields.number(parts[1].strip());
      if (sample >= 0 && seconds >= 0 && seconds < 1e10) {
        stamps.put((long) sample, seconds);
      } else {
        warnings.add("some lines of SampleTimes cannot be read, so pauses may be missing");
      }
    }
    if (!stamps.isEmpty() && stamps.lastKey() > samples) {
      warnings.addUnfinished("the data file is truncated: SampleTimes goes on past its end");
    }
    info.startTime(start(ini, stamps.getOrDefault(0L, Double.NaN)));
    addGaps(stamps, info, warnings);
    List<Event> comments = new ArrayList<>();
    for (String line : ini.lines("comments")) {
      String[] fields = line.split(",", 5);
      double onset = Fields.number(fields[0].strip());
      if (fields.length == 5 && Double.isFinite(onset)) {
        double duration = Fields.number(fields[1].strip());
        comments.add(new Event(onset, duration > 0 ? duration : 0, fields[4].strip()));
      } else {
        warnings.add("some comments have no usable time and are left out");
      }
    }
    EventClock clock = new EventClock(null, true, warnings::add);
    for (Event comment :
        clock.elapsed(comments, info.build("", false).header(), FileNames.name(layout))) {
      info.event(comment);
    }
  }

  private static void addGaps(
      NavigableMap<Long, Double> stamps, InfoBuilder info, Warnings warnings)
      throws FormatException {
    double rateHz = info.rateHz();
    for (Map.Entry<Long, Double> stamp : stamps.entrySet()) {
      Map.Entry<Long, Double> before = stamps.lowerEntry(stamp.getKey());
      if (before != null) {
        double stored = (stamp.getKey() - before.getKey()) / rateHz;
        double lost = stamp.getValue() - before.getValue() - stored;
        // Seconds since midnight may start again from 0.
        lost += lost < -DAY_SECONDS / 2 ? DAY_SECONDS : 0;
        if (Math.abs(lost) > Math.max(STAMP_SECONDS, 1.5 / rateHz) + DRIFT * stored) {
          info.gap(stamp.getKey(), Math.rint(lost * 1e6) / 1e6);
          if (lost < 0) {
            warnings.add("SampleTimes runs backwards; each such place is a gap of no length");
          }
        }
      }
    }
  }

  /** The first stamp counts from midnight, or from 1970 in a zone that the file does not give. */
  private static @Nullable LocalDateTime start(IniFile ini, double stamp) {
    LocalDateTime day = day(ini.value("patient", "testdate"));
    Matcher time = TIME.matcher(ini.value("patient", "testtime"));
    double seconds = stamp;
    if (day != null && !(stamp < 2 * DAY_SECONDS) && time.matches()) {
      seconds =
          3600.0 * part(time, 1)
              + 60.0 * part(time, 2)
              + part(time, 3)
              + (Double.isNaN(stamp) ? 0 : stamp % 1);
    } else if (stamp >= 2 * DAY_SECONDS) {
      day = LocalDate.EPOCH.atStartOfDay();
    }
    return day == null || Double.isNaN(seconds)
        ? null
        : day.plus(Duration.ofMillis(Math.round(1000 * seconds)));
  }

  /** The mark between the numbers tells their order: Y.M.D, M/D/Y or D-M-Y. */
  private static @Nullable LocalDateTime day(String text) {
    Matcher date = DATE.matcher(text);
    if (!date.matches()) {
      return null;
    } else if (date.group(1).length() == 4) {
      return Fields.time(part(date, 1), part(date, 3), part(date, 4), 0, 0, 0);
    }
    int year = date.group(4).length() > 2 ? part(date, 4) : Fields.fullYear(part(date, 4));
    return date.group(2).equals("/")
        ? Fields.time(year, part(date, 1), part(date, 3), 0, 0, 0)
        : Fields.time(year, part(date, 3), part(date, 1), 0, 0, 0);
  }

  private static int part(Matcher matcher, int group) {
    return Integer.parseInt(matcher.group(group));
  }
}
