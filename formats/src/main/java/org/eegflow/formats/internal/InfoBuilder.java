package org.eegflow.formats.internal;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Labels;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.StoredChannel;
import org.eegflow.formats.internal.channels.ChannelTypes;
import org.eegflow.formats.internal.channels.Clues;
import org.eegflow.formats.internal.channels.Finding;
import org.jspecify.annotations.Nullable;

/** Turns what a file says into a {@link RecordingInfo}, in the same way for every format. */
public final class InfoBuilder {
  private final Path file;
  private final List<Clues> clues = new ArrayList<>();
  private final List<Long> lengths = new ArrayList<>();
  private final List<Event> events = new ArrayList<>();
  private final NavigableMap<Long, Double> gaps = new TreeMap<>();
  private final Set<Integer> badRows = new TreeSet<>();
  private final List<BadSegment> badSegments = new ArrayList<>();
  private @Nullable LocalDateTime startTime;
  private double mainsHz = Double.NaN;

  /** The channels with their types, which depend on one another; null until they are needed. */
  private @Nullable List<StoredChannel> typed;

  private Optional<StoredChannel> main = Optional.empty();

  public InfoBuilder(Path file) {
    this.file = file;
  }

  /** Adds a channel of which the file gives only a label and a unit. */
  public InfoBuilder channel(String label, String unit, double rateHz, long samples)
      throws FormatException {
    return channel(Clues.of(label, unit, rateHz), samples);
  }

  /**
   * Adds a channel. A voltage is listed as uV, so the reader must multiply its samples by {@link
   * Units#scale}. An empty label becomes {@code Ch} and the channel's number.
   */
  public InfoBuilder channel(Clues channel, long samples) throws FormatException {
    Limits.channels(file, clues.size() + 1L);
    if (!Double.isNaN(channel.rateHz())) {
      Limits.rate(file, channel.rateHz());
    }
    clues.add(channel);
    lengths.add(samples);
    typed = null;
    return this;
  }

  /** Notes that the file calls the channel that was added last bad. */
  public InfoBuilder lastIsBad() {
    badRows.add(clues.size() - 1);
    return this;
  }

  public InfoBuilder startTime(@Nullable LocalDateTime value) {
    startTime = value;
    return this;
  }

  /** Notes the mains frequency, unless it is none. */
  public InfoBuilder mainsHz(double value) {
    mainsHz = value > 0 && Double.isFinite(value) ? value : Double.NaN;
    return this;
  }

  /** Adds an event. One with no finite onset is dropped; an unusable duration becomes 0. */
  public InfoBuilder event(Event event) throws FormatException {
    if (Double.isFinite(event.onset())) {
      Limits.events(file, events.size() + 1L);
      boolean usable = event.duration() >= 0 && Double.isFinite(event.duration());
      events.add(
          usable
              ? event
              : new Event(event.onset(), 0, event.label(), event.table(), event.columns()));
    }
    return this;
  }

  /** Notes a stretch that the file calls bad, in elapsed time. One of no length is dropped. */
  public InfoBuilder badSegment(double onset, double duration, String reason)
      throws FormatException {
    if (Double.isFinite(onset + duration) && duration > 0) {
      Limits.events(file, badSegments.size() + 1L);
      badSegments.add(new BadSegment(onset, duration, reason));
    }
    return this;
  }

  /**
   * Notes that time is missing after the first {@code sample} samples at the main rate. Gaps may
   * come in any order: those at one place add up, those outside the signal are dropped, and a
   * negative or unknown length becomes 0.
   */
  public InfoBuilder gap(long sample, double seconds) throws FormatException {
    Limits.events(file, gaps.size() + 1L);
    gaps.merge(sample, seconds > 0 && Double.isFinite(seconds) ? seconds : 0, Double::sum);
    return this;
  }

  /** The main rate of the channels added so far; NaN without any. */
  public double rateHz() {
    channels();
    return main.map(StoredChannel::rateHz).orElse(Double.NaN);
  }

  /** The clock of the channels and gaps added so far, to time events given in samples. */
  public Timeline timeline() {
    return new Timeline(rateHz(), samples(), gapsInside());
  }

  /** Builds the info. Labels become unique, and events are put in order of onset. */
  public RecordingInfo build(String name, boolean mayHaveMissing) {
    List<StoredChannel> stored = channels();
    events.sort(Comparator.comparingDouble(Event::onset));
    Header header =
        Header.of(rateHz(), samples(), stored.stream().map(StoredChannel::channel).toList())
            .startTime(startTime)
            .events(events)
            .gaps(gapsInside())
            .badChannels(
                badRows.stream()
                    .map(
                        row ->
                            new BadChannel(
                                stored.get(row).channel().label(), "marked bad in the file", false))
                    .toList())
            .badSegments(badSegments)
            .mainsHz(mainsHz)
            .build();
    return new RecordingInfo(name, header, stored, mayHaveMissing);
  }

  /** The channel that sets a recording's rate: the fastest EEG one, or the fastest of all. */
  static Optional<StoredChannel> mainOf(List<StoredChannel> channels) {
    return channels.stream()
        .max(
            Comparator.comparing((StoredChannel each) -> each.channel().type() == ChannelType.EEG)
                .thenComparingDouble(StoredChannel::rateHz));
  }

  private List<StoredChannel> channels() {
    if (typed == null) {
      List<Finding> findings = ChannelTypes.of(clues);
      List<String> labels =
          SafeText.unique(
              IntStream.range(0, clues.size())
                  .mapToObj(row -> orNumber(Labels.tidy(clues.get(row).label()), row))
                  .toList());
      typed =
          IntStream.range(0, clues.size())
              .mapToObj(row -> stored(row, labels.get(row), findings.get(row)))
              .toList();
      main = mainOf(typed);
    }
    return typed;
  }

  private StoredChannel stored(int row, String label, Finding finding) {
    Clues given = clues.get(row);
    Channel channel =
        new Channel(
            label,
            orNumber(Labels.tidy(given.label()).isEmpty() ? "" : given.label().strip(), row),
            finding.type(),
            Units.microvolts(given.unit()).isPresent() ? Channel.MICROVOLTS : given.unit().strip(),
            given.position());
    return new StoredChannel(
        channel, given.rateHz(), lengths.get(row), finding.reason(), finding.guessed());
  }

  private static String orNumber(String label, int row) {
    return label.isEmpty() ? "Ch" + (row + 1) : label;
  }

  private long samples() {
    channels();
    return main.map(StoredChannel::samples).orElse(0L);
  }

  private List<Gap> gapsInside() {
    return gaps.subMap(0L, false, Math.max(1, samples()), false).entrySet().stream()
        .map(gap -> new Gap(gap.getKey(), gap.getValue()))
        .toList();
  }
}
