package org.eegflow.formats.internal.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.internal.text.TimeColumn.Jump;
import org.eegflow.formats.internal.text.TimeColumn.Pace;

/** Settles a table's sampling rate and gaps from its comments, its time column and the caller. */
final class Timing {
  /** Rates this close are one rate, measured by two clocks. */
  private static final double SAME_RATE = 0.01;

  private static final double[] UNITS_SECONDS = {1, 1e-3, 1e-6, 1e-9};
  private static final double[] HEADSET_RATES_HZ = {
    100, 125, 128, 200, 220, 250, 256, 300, 500, 512, 1000, 1024, 2000, 2048
  };
  private static final Pattern STATED_RATE =
      Pattern.compile(
          "(?i)(?<![a-z])(?:sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)|sampled at|sampling(?=:\\d)|fs|srate|sfreq|time(?=:\\d+hz))"
              + "(?:[ _(\\[]{0,2}(k?)hz[)\\]]?)?[ \\t:=,;\"]{0,6}(?:eeg_)?(\\d{1,8}(?:\\.\\d{1,12}|,\\d{1,2}(?= ?k?hz))?)(?: ?(k)hz)?");

  private final double askedHz;
  private final double statedHz;
  private final List<String> warnings;
  private final List<Gap> gaps = new ArrayList<>();
  private double rateHz;

  Timing(Layout layout, ReadOptions options, List<String> warnings) {
    this.warnings = warnings;
    askedHz = options.rateHz();
    Matcher stated = STATED_RATE.matcher(layout.preamble());
    statedHz =
        stated.find()
            ? Double.parseDouble(stated.group(2).replace(',', '.'))
                * ("k".equalsIgnoreCase(stated.group(1)) || stated.group(3) != null ? 1000 : 1)
            : Double.NaN;
    rateHz = Double.isNaN(statedHz) ? askedHz : statedHz;
  }

  double rateHz() {
    return rateHz;
  }

  List<Gap> gaps() {
    return gaps;
  }

  /** Takes the rate from a time column unless the file states one, and finds the gaps. */
  void useTimes(TimeColumn times, Column column, boolean clockText, long samples)
      throws IOException {
    Pace pace = times.pace().orElse(null);
    if (pace == null) {
      return;
    }
    double known = clockText ? 1 : unitOf(column, times.first());
    double unit = Double.isNaN(known) ? guessUnit(pace) : known;
    if (Double.isNaN(unit)) {
      warnings.add(
          "the time column has no unit and fits no known rate, so it was not used; name it 'time (s)' or 'time (ms)'");
      return;
    }
    Optional<List<Jump>> found = times.jumps(pace, unit);
    if (found.isEmpty()) {
      warnings.add(
          "the time column is too irregular to use, so the rows were read as evenly spaced");
      return;
    }
    List<Jump> jumps = found.get();
    double meanStep = times.meanStep(pace, jumps);
    double measuredHz = 1 / ((meanStep > 0 ? meanStep : pace.step()) * unit);
    double roundingShare = pace.spread() * (jumps.size() + 1) / (pace.step() * (samples - 1));
    boolean agrees = Math.abs(measuredHz / rateHz - 1) <= SAME_RATE + roundingShare;
    if (!agrees && Double.isNaN(statedHz) && (pace.even() || Double.isNaN(askedHz))) {
      boolean wallClock =
          clockText
              || times.first() > 1e6
              || column.label().toLowerCase(Locale.ROOT).contains("stamp");
      rateHz = rounded(measuredHz, roundingShare, wallClock, pace.even());
      if (!pace.even() && Arrays.binarySearch(HEADSET_RATES_HZ, rateHz) < 0) {
        warnings.add(
            "the times are uneven, so the rate of "
                + Numbers.plain(rateHz)
                + " Hz is an estimate; give --fs if you know it");
      } else if (Double.isNaN(known) && unit != 1) {
        warnings.add(
            "the time column has no unit and was read as milliseconds, which gives "
                + Numbers.plain(rateHz)
                + " Hz; give --fs if that is wrong");
      }
    } else if (!agrees && (Double.isNaN(statedHz) || samples > 10 * rateHz)) {
      warnings.add(
          "the time column gives "
              + Numbers.plain(measuredHz)
              + " Hz, but "
              + Numbers.plain(rateHz)
              + " Hz was used; samples may have been lost");
    }
    for (Jump jump : jumps) {
      double seconds = jump.size() * unit;
      addGap(jump.sample(), (double) Math.round(seconds * rateHz) / rateHz);
    }
    warnOfGaps("time");
  }

  /**
   * Finds rows that were taken out. A counter that starts again is a packet number, not an index.
   */
  void useIndex(TimeColumn index) throws IOException {
    Pace pace = index.pace().orElse(null);
    if (pace == null || !pace.even() || pace.step() != 1) {
      return;
    }
    List<Jump> jumps = index.jumps(pace, 1).orElse(List.of());
    if (jumps.stream().allMatch(jump -> jump.size() > 0)) {
      jumps.forEach(jump -> addGap(jump.sample(), jump.size() / rateHz));
      warnOfGaps("index");
    } else if (jumps.stream().anyMatch(jump -> jump.size() > 0)) {
      warnings.add(
          "the sample counter skips, so samples were lost; the rows were read as if none were");
    }
  }

  private void addGap(long sample, double seconds) {
    gaps.add(new Gap(sample, seconds > 0 ? seconds : 0));
  }

  private void warnOfGaps(String column) {
    if (!gaps.isEmpty()) {
      warnings.add(
          "the "
              + column
              + " column jumps "
              + (gaps.size() == 1 ? "once" : gaps.size() + " times")
              + ", first after sample "
              + gaps.get(0).sample()
              + "; each jump is kept as a gap");
    }
  }

  /** Seconds in one unit of the column, from its name or from the size of a Unix time; else NaN. */
  private static double unitOf(Column column, double first) {
    String unit =
        (column.unit().isEmpty() ? column.label() : column.unit()).toLowerCase(Locale.ROOT);
    if (unit.matches("s|secs?|seconds?")) {
      return 1;
    } else if (unit.matches("ms|msec|millis.*")) {
      return 1e-3;
    } else if (unit.matches("[u\u00B5\u03BC]s|micros.*")) {
      return 1e-6;
    }
    return Arrays.stream(UNITS_SECONDS)
        .filter(each -> first * each > 9e8 && first * each < 4e9)
        .findFirst()
        .orElse(Double.NaN);
  }

  /** A step of 1 may as well count rows, and EEG is sampled at more than 10 Hz. */
  private double guessUnit(Pace pace) {
    for (double unit : UNITS_SECONDS) {
      if (Math.abs(pace.step() * unit * rateHz - 1) < 5 * SAME_RATE) {
        return unit;
      }
    }
    if (pace.step() < 0.1) {
      return 1;
    }
    return Double.isNaN(rateHz) && pace.step() != 1 && pace.step() < 100 ? 1e-3 : Double.NaN;
  }

  /** A headset's crystal and the computer's differ, so wall-clock stamps give its nominal rate. */
  private static double rounded(double hz, double roundingShare, boolean wallClock, boolean even) {
    for (double nominal : HEADSET_RATES_HZ) {
      if (Math.abs(hz / nominal - 1) <= roundingShare + (wallClock || !even ? SAME_RATE / 2 : 0)) {
        return nominal;
      }
    }
    boolean whole = Math.abs(Math.rint(hz) / hz - 1) <= roundingShare + 1e-6 || (!even && hz > 50);
    return whole && hz >= 1 ? Math.rint(hz) : Double.parseDouble(Numbers.plain(hz));
  }
}
