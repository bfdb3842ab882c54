package org.eegflow.formats.internal;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Labels;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.StoredChannel;
import org.jspecify.annotations.Nullable;

/** Turns what a file says into a {@link RecordingInfo}, in the same way for every format. */
public final class InfoBuilder {
  private final Path file;
  private final List<StoredChannel> channels = new ArrayList<>();
  private final List<Event> events = new ArrayList<>();
  private final NavigableMap<Long, Double> gaps = new TreeMap<>();
  private @Nullable LocalDateTime startTime;

  public InfoBuilder(Path file) {
    this.file = file;
  }

  /**
   * Adds a channel whose type follows from its label and unit. A voltage is listed as uV, so the
   * reader must multiply its samples by {@link Units#scale}.
   *
   * @param label as in the file; an empty one becomes {@code Ch} and the channel's number
   * @param rateHz NaN if unknown
   */
  public InfoBuilder channel(String label, String unit, double rateHz, long samples)
      throws FormatException {
    return channel(label, unit, rateHz, samples, null, null);
  }

  /** Adds a channel of which the format knows more. A null type is guessed. */
  public InfoBuilder channel(
      String label,
      String unit,
      double rateHz,
      long samples,
      @Nullable ChannelType type,
      @Nullable Position position)
      throws FormatException {
    int number = Limits.channels(file, channels.size() + 1L);
    if (!Double.isNaN(rateHz)) {
      Limits.rate(file, rateHz);
    }
    String tidy = Labels.tidy(label);
    Channel channel =
        new Channel(
            tidy.isEmpty() ? "Ch" + number : tidy,
            tidy.isEmpty() ? "Ch" + number : label.strip(),
            type == null ? ChannelTypes.of(label, unit) : type,
            Units.microvolts(unit).isPresent() ? Channel.MICROVOLTS : unit.strip(),
            position);
    channels.add(new StoredChannel(channel, rateHz, samples));
    return this;
  }

  public InfoBuilder startTime(@Nullable LocalDateTime value) {
    startTime = value;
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

  /** The highest rate among the EEG channels added so far, or among all; NaN without any. */
  public double rateHz() {
    return main().map(StoredChannel::rateHz).orElse(Double.NaN);
  }

  /** The clock of the channels and gaps added so far, to time events given in samples. */
  public Timeline timeline() {
    return new Timeline(rateHz(), samples(), gapsInside());
  }

  /** Builds the info. Labels become unique, and events are put in order of onset. */
  public RecordingInfo build(String name, boolean mayHaveMissing) {
    List<String> labels = SafeText.unique(channels.stream().map(c -> c.channel().label()).toList());
    List<StoredChannel> stored = new ArrayList<>();
    for (StoredChannel each : channels) {
      Channel old = each.channel();
      Channel channel =
          new Channel(
              labels.get(stored.size()),
              old.originalLabel(),
              old.type(),
              old.unit(),
              old.position());
      stored.add(new StoredChannel(channel, each.rateHz(), each.samples()));
    }
    events.sort(Comparator.comparingDouble(Event::onset));
    Header header =
        Header.of(rateHz(), samples(), stored.stream().map(StoredChannel::channel).toList())
            .startTime(startTime)
            .events(events)
            .gaps(gapsInside())
            .build();
    return new RecordingInfo(name, header, stored, mayHaveMissing);
  }

  private long samples() {
    return main().map(StoredChannel::samples).orElse(0L);
  }

  private List<Gap> gapsInside() {
    return gaps.subMap(0L, false, Math.max(1, samples()), false).entrySet().stream()
        .map(gap -> new Gap(gap.getKey(), gap.getValue()))
        .toList();
  }

  private Optional<StoredChannel> main() {
    return channels.stream()
        .max(
            Comparator.comparing((StoredChannel each) -> each.channel().type() == ChannelType.EEG)
                .thenComparingDouble(StoredChannel::rateHz));
  }
}
