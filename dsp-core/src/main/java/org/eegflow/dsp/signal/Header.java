package org.eegflow.dsp.signal;

import java.time.LocalDateTime;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Everything about a signal but its samples. It has no field for a patient's name, id or birth
 * date, so none can travel with it.
 *
 * @param rateHz NaN for a table that states no rate, which only steps that ignore time accept
 * @param samples how many are stored for each channel, or {@link #LIVE}
 * @param startTime local time of the first sample
 * @param rankLoss how many dimensions the good EEG channels have lost, as to an average reference
 * @param mainsHz the mains frequency that the file or its sidecars state, or NaN
 */
public record Header(
    double rateHz,
    long samples,
    @Nullable LocalDateTime startTime,
    List<Channel> channels,
    List<Event> events,
    List<Gap> gaps,
    List<BadChannel> badChannels,
    List<BadSegment> badSegments,
    ReferenceState reference,
    int rankLoss,
    @Nullable Ica ica,
    List<WindowSet> windows,
    @Nullable EpochSet epochs,
    double mainsHz) {

  /** The length of a feed that is still running. */
  public static final long LIVE = Long.MAX_VALUE;

  public Header {
    channels = List.copyOf(channels);
    events = List.copyOf(events);
    gaps = List.copyOf(gaps);
    badChannels = List.copyOf(badChannels);
    badSegments = List.copyOf(badSegments);
    windows = List.copyOf(windows);
  }

  /** A header that states no mains frequency. */
  public Header(
      double rateHz,
      long samples,
      @Nullable LocalDateTime startTime,
      List<Channel> channels,
      List<Event> events,
      List<Gap> gaps,
      List<BadChannel> badChannels,
      List<BadSegment> badSegments,
      ReferenceState reference,
      int rankLoss,
      @Nullable Ica ica,
      List<WindowSet> windows,
      @Nullable EpochSet epochs) {
    this(
        rateHz,
        samples,
        startTime,
        channels,
        events,
        gaps,
        badChannels,
        badSegments,
        reference,
        rankLoss,
        ica,
        windows,
        epochs,
        Double.NaN);
  }

  /** Starts a header with nothing but the signal's shape. */
  public static Builder of(double rateHz, long samples, List<Channel> channels) {
    return new Builder().rateHz(rateHz).samples(samples).channels(channels);
  }

  /** Starts a changed copy. */
  public Builder edit() {
    return of(rateHz, samples, channels)
        .startTime(startTime)
        .events(events)
        .gaps(gaps)
        .badChannels(badChannels)
        .badSegments(badSegments)
        .reference(reference)
        .rankLoss(rankLoss)
        .ica(ica)
        .windows(windows)
        .epochs(epochs)
        .mainsHz(mainsHz);
  }

  public boolean isLive() {
    return samples == LIVE;
  }

  public boolean hasRate() {
    return !Double.isNaN(rateHz);
  }

  public Timeline timeline() {
    return new Timeline(rateHz, samples, gaps);
  }

  public List<String> labels() {
    return channels.stream().map(Channel::label).toList();
  }

  /** The rows whose channel passes a test, counted from 0. */
  public int[] rows(Predicate<Channel> test) {
    return IntStream.range(0, channels.size())
        .filter(row -> test.test(channels.get(row)))
        .toArray();
  }

  /** Whether a channel is known to be bad and has not been interpolated. */
  public boolean isBad(Channel channel) {
    return badChannels.stream()
        .anyMatch(bad -> !bad.interpolated() && bad.label().equals(channel.label()));
  }

  /** Collects the fields of a {@link Header}. */
  public static final class Builder {
    private double rateHz;
    private long samples;
    private @Nullable LocalDateTime startTime;
    private List<Channel> channels = List.of();
    private List<Event> events = List.of();
    private List<Gap> gaps = List.of();
    private List<BadChannel> badChannels = List.of();
    private List<BadSegment> badSegments = List.of();
    private ReferenceState reference = ReferenceState.COMMON;
    private int rankLoss;
    private @Nullable Ica ica;
    private List<WindowSet> windows = List.of();
    private @Nullable EpochSet epochs;
    private double mainsHz = Double.NaN;

    private Builder() {}

    public Builder rateHz(double value) {
      rateHz = value;
      return this;
    }

    public Builder samples(long value) {
      samples = value;
      return this;
    }

    public Builder startTime(@Nullable LocalDateTime value) {
      startTime = value;
      return this;
    }

    public Builder channels(List<Channel> value) {
      channels = value;
      return this;
    }

    public Builder events(List<Event> value) {
      events = value;
      return this;
    }

    public Builder gaps(List<Gap> value) {
      gaps = value;
      return this;
    }

    public Builder badChannels(List<BadChannel> value) {
      badChannels = value;
      return this;
    }

    public Builder badSegments(List<BadSegment> value) {
      badSegments = value;
      return this;
    }

    public Builder reference(ReferenceState value) {
      reference = value;
      return this;
    }

    public Builder rankLoss(int value) {
      rankLoss = value;
      return this;
    }

    public Builder ica(@Nullable Ica value) {
      ica = value;
      return this;
    }

    public Builder windows(List<WindowSet> value) {
      windows = value;
      return this;
    }

    public Builder epochs(@Nullable EpochSet value) {
      epochs = value;
      return this;
    }

    public Builder mainsHz(double value) {
      mainsHz = value;
      return this;
    }

    public Header build() {
      return new Header(
          rateHz,
          samples,
          startTime,
          channels,
          events,
          gaps,
          badChannels,
          badSegments,
          reference,
          rankLoss,
          ica,
          windows,
          epochs,
          mainsHz);
    }
  }
}
