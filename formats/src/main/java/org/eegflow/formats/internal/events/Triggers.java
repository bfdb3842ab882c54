package org.eegflow.formats.internal.events;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.SampleReader;
import org.eegflow.formats.StoredChannel;

/** Reads the events of a recording's trigger channels. */
public final class Triggers {
  /** Neuromag and MNE sum their single lines into one of these. */
  private static final Pattern SUM_OF_LINES = Pattern.compile("STI ?(?:101|014)");

  /**
   * What recorders call their port, which holds codes though many writers give every channel a
   * voltage. Another such channel may be a button, or the output of a stimulator.
   */
  private static final Pattern PORT =
      Pattern.compile(
          "(?i)(?:status|trig(?:ger)?s?|trg|sti|stim|markers?|mkr|events?)(?:[ _]?chan(?:nel)?)?[ _+]?\\d*");

  /** A code lasts a few samples and so does the rest after it; an analogue input never rests. */
  private static final int FEWEST_SAMPLES_A_LEVEL = 4;

  /** So few changes are codes, however short or slow the channel. */
  private static final int FEW_LEVELS = 10;

  /** Pulses are brief, so a level that holds this long is the port at rest. */
  private static final double RESTING_SHARE = 0.9;

  private Triggers() {}

  /** An event, labelled with its code, wherever a trigger channel changes and not to its rest. */
  public static List<Event> of(Recording recording, RecordingInfo info, Consumer<String> warn)
      throws IOException {
    Header header = info.header();
    int[] sums =
        header.rows(
            c -> c.type() == ChannelType.TRIGGER && SUM_OF_LINES.matcher(c.label()).matches());
    int[] rows =
        sums.length > 0
            ? Arrays.copyOf(sums, 1)
            : header.rows(c -> c.type() == ChannelType.TRIGGER);
    List<Event> events = new ArrayList<>();
    for (int row : rows) {
      Channel channel = header.channels().get(row);
      List<Event> own = ofChannel(recording, info, row, rows.length > 1, warn);
      if (!channel.unit().equals(Channel.MICROVOLTS) || PORT.matcher(channel.label()).matches()) {
        events.addAll(own);
      } else if (!own.isEmpty()) {
        warn.accept(
            unread(channel)
                + ", so its "
                + own.size()
                + " steps are not taken for events; to take them, give a recipe --set epochs.trigger=CHANNEL");
      }
    }
    if (events.size() > CodeChanges.MOST) {
      warn.accept(
          "the trigger channels change over "
              + CodeChanges.MOST
              + " times, which is noise; they give no events");
      return List.of();
    }
    return events;
  }

  /** Whether a warning is the one that says that a channel's steps were not taken. */
  public static boolean isAboutUnread(Channel channel, String warning) {
    return warning.startsWith(unread(channel));
  }

  /**
   * The events of one channel, of whatever type.
   *
   * @param named whether each says which channel it is from
   */
  public static List<Event> ofChannel(
      Recording recording, RecordingInfo info, int row, boolean named, Consumer<String> warn)
      throws IOException {
    StoredChannel stored = info.channels().get(row);
    String label = stored.channel().label();
    List<CodeChanges.Level> levels;
    try (SampleReader reader = recording.read(row)) {
      levels = CodeChanges.of(reader, -1);
    }
    List<Event> events = new ArrayList<>();
    if (levels.isEmpty()
        || levels.size() > Math.max(FEW_LEVELS, stored.samples() / FEWEST_SAMPLES_A_LEVEL)) {
      warn.accept(
          "the trigger channel "
              + label
              + " changes too often to hold codes, so it gives no events; list them in an event table");
    } else {
      double step =
          stored.samples() == info.header().samples()
              ? 1
              : info.header().rateHz() / stored.rateHz();
      add(levels, info.header(), step, named ? Map.of("channel", label) : Map.of(), events);
    }
    return events;
  }

  private static String unread(Channel channel) {
    return "the trigger channel " + channel.label() + " holds a voltage and maybe no codes";
  }

  /** The code at the first sample was there before, unless it then falls to the rest. */
  private static void add(
      List<CodeChanges.Level> levels,
      Header header,
      double step,
      Map<String, String> fields,
      List<Event> events) {
    int rest = rest(levels);
    Timeline timeline = header.timeline();
    for (CodeChanges.Level level : levels) {
      boolean begins = level.start() > 0 || (levels.size() > 1 && levels.get(1).code() == rest);
      if (begins && level.code() != rest && level.code() != 0) {
        double place = level.start() * step;
        double onset = timeline.secondsAt((long) place) + (place - (long) place) / header.rateHz();
        events.add(new Event(onset, 0, Integer.toString(level.code()), "", fields));
      }
    }
  }

  /**
   * The lines that are high all the time, where the channel rests on them; otherwise 0. Lines above
   * the eight of a parallel port idle high when nothing is plugged into them.
   */
  private static int rest(List<CodeChanges.Level> levels) {
    int always = levels.stream().mapToInt(CodeChanges.Level::code).reduce(-1, (a, b) -> a & b);
    long held =
        levels.stream().filter(l -> l.code() == always).mapToLong(l -> l.end() - l.start()).sum();
    return (always & 0xFF) == 0 || held >= RESTING_SHARE * levels.get(levels.size() - 1).end()
        ? always
        : 0;
  }
}
