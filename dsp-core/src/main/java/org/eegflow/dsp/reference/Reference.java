package org.eegflow.dsp.reference;

import static java.util.stream.Collectors.toSet;
import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.sites.Lead;
import org.eegflow.dsp.internal.sites.Sites;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelList;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Labels;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.ReferenceState;
import org.eegflow.dsp.signal.StandardPositions;
import org.jspecify.annotations.Nullable;

/**
 * A new reference, with the choices of EEGLAB's {@code reref}. Channels are named as in a {@link
 * ChannelList}. Immutable.
 *
 * <pre>{@code
 * Montage ears = Reference.to("A1", "A2").restoring("Pz").of(header);
 * float[][] referenced = ears.apply(rows); // the channels of ears.header()
 * }</pre>
 */
public final class Reference {
  private final List<String> to;
  private final List<String> exclude;
  private final boolean keep;
  private final @Nullable Channel restore;

  private Reference(
      List<String> to, List<String> exclude, boolean keep, @Nullable Channel restore) {
    this.to = to;
    this.exclude = exclude;
    this.keep = keep;
    this.restore = restore;
  }

  /** The mean of the EEG channels that are neither excluded nor known to be bad. */
  public static Reference average() {
    return new Reference(List.of(), List.of(), false, null);
  }

  /** The mean of some channels, which are then dropped. */
  public static Reference to(String... channels) {
    require(channels.length > 0, "name at least one reference channel");
    return new Reference(List.of(channels), List.of(), false, null);
  }

  /** Leaves channels untouched and out of an average, as those that are not EEG always are. */
  public Reference excluding(String... channels) {
    return new Reference(to, List.of(channels), keep, restore);
  }

  /** Keeps the reference channels. */
  public Reference keeping() {
    return new Reference(to, exclude, true, restore);
  }

  /** As {@link #restoring(String, Position)}, at the label's standard site. */
  public Reference restoring(String label) {
    return restoring(label, null);
  }

  /**
   * Adds the recording's own reference electrode as the last channel. It starts as zeros, so it
   * counts in an average and ends as minus the new reference. A signal that has it keeps its own.
   */
  public Reference restoring(String label, @Nullable Position position) {
    require(!label.isBlank(), "the channel to restore needs a label");
    return new Reference(to, exclude, keep, Channel.eeg(label.strip()).withPosition(position));
  }

  /**
   * Works out what this does to signals with a header.
   *
   * @throws IllegalArgumentException if a channel is missing, or nothing is left to reference
   */
  public Montage of(Header input) {
    Bipolar.requireUnipolar(input);
    List<String> warnings = new ArrayList<>();
    List<Channel> channels = withRestored(input, warnings);
    Set<Integer> excluded = new HashSet<>();
    Arrays.stream(ChannelList.resolve(exclude, channels)).forEach(excluded::add);
    IntPredicate referenced =
        row -> channels.get(row).type() == ChannelType.EEG && !excluded.contains(row);
    int[] sources =
        to.isEmpty()
            ? IntStream.range(0, channels.size())
                .filter(referenced)
                .filter(row -> !input.isBad(channels.get(row)))
                .toArray()
            : named(input, channels, warnings);
    require(
        sources.length > 0,
        "no channel can serve as the reference: none is EEG, good and not excluded");

    Lead.mixedReferences(
            IntStream.range(0, input.channels().size())
                .filter(referenced)
                .mapToObj(row -> channels.get(row).label())
                .toList())
        .ifPresent(warnings::add);
    boolean drop = !to.isEmpty() && !keep;
    int[] kept =
        IntStream.range(0, channels.size())
            .filter(row -> !drop || Arrays.binarySearch(sources, row) < 0)
            .toArray();
    require(
        Arrays.stream(kept).anyMatch(referenced),
        "no EEG channel is left to reference; check to and exclude");
    int stored = input.channels().size();
    List<Derivation> rows =
        Arrays.stream(kept)
            .mapToObj(
                row ->
                    new Derivation(
                        row < stored ? row : Derivation.ZERO,
                        referenced.test(row) ? Derivation.MEAN : Derivation.ZERO))
            .toList();
    List<Channel> output = Arrays.stream(kept).mapToObj(channels::get).toList();
    List<String> labels = output.stream().map(Channel::label).toList();
    List<String> sourceLabels =
        Arrays.stream(sources).mapToObj(row -> channels.get(row).label()).toList();
    // Sources that stay add up to zero. A restored electrode leaves an earlier such loss in place.
    int rankLoss = channels.size() > stored ? input.rankLoss() : lossBeyondReference(input);
    rankLoss += !drop && Arrays.stream(sources).allMatch(referenced) ? 1 : 0;
    Header.Builder header =
        input
            .edit()
            .channels(output)
            .badChannels(
                input.badChannels().stream().filter(bad -> labels.contains(bad.label())).toList())
            .reference(
                to.isEmpty()
                    ? ReferenceState.AVERAGE
                    : new ReferenceState(ReferenceState.Kind.CHANNELS, sourceLabels))
            .rankLoss(rankLoss);
    Mean mean =
        new Mean(Arrays.stream(sources).filter(row -> row < stored).toArray(), sourceLabels);
    return new Montage(input, header, rows, mean, warnings);
  }

  /**
   * The rank lost to other causes than the present reference, such as interpolation.
   *
   * @hidden
   */
  public static int lossBeyondReference(Header input) {
    ReferenceState state = input.reference();
    boolean sumsToZero =
        state.kind() == ReferenceState.Kind.AVERAGE
            || (state.kind() == ReferenceState.Kind.CHANNELS
                && input.labels().containsAll(state.channels()));
    return Math.max(0, input.rankLoss() - (sumsToZero ? 1 : 0));
  }

  /** On a cap with numbered banks, A1 and A2 are neighbours on top of the head. */
  private void requireRealEars(int[] rows, List<Channel> channels) {
    Set<String> banked = Sites.inBanks(channels.stream().map(Channel::label).toList());
    List<String> labels = Arrays.stream(rows).mapToObj(row -> channels.get(row).label()).toList();
    boolean byNumber = to.stream().allMatch(item -> item.matches("[-\\d, ]+"));
    if (!byNumber
        && banked.containsAll(labels)
        && labels.stream().map(Labels::key).collect(toSet()).equals(Set.of("m1", "m2"))) {
      throw new IllegalArgumentException(
          String.join(" and ", labels)
              + " belong to a numbered bank, so they are not the ears; name the leads that were on the ears, such as [EXG1, EXG2], or give these two by number, as ["
              + (rows[0] + 1)
              + ", "
              + (rows[1] + 1)
              + "]");
    }
  }

  private int[] named(Header input, List<Channel> channels, List<String> warnings) {
    int[] rows = Arrays.stream(ChannelList.resolve(to, channels)).sorted().toArray();
    requireRealEars(rows, channels);
    for (int row : rows) {
      Channel channel = channels.get(row);
      require(
          channel.type() == ChannelType.EEG
              || (channel.type() != ChannelType.TRIGGER
                  && channel.unit().equals(Channel.MICROVOLTS)),
          "%s is not a voltage, so it cannot be a reference",
          channel.label());
      if (input.isBad(channel)) {
        warnings.add("the reference channel " + channel.label() + " is marked as bad");
      }
    }
    return rows;
  }

  private List<Channel> withRestored(Header input, List<String> warnings) {
    List<Channel> channels = new ArrayList<>(input.channels());
    if (restore == null) {
      return channels;
    }
    String label = restore.label();
    OptionalInt present = ChannelList.find(label, channels);
    if (present.isPresent()) {
      if (restore.position() != null) {
        channels.set(
            present.getAsInt(), channels.get(present.getAsInt()).withPosition(restore.position()));
      }
      return channels;
    }
    ReferenceState state = input.reference();
    boolean isPresentReference =
        state.kind() == ReferenceState.Kind.COMMON
            || (state.channels().size() == 1 && Labels.same(state.channels().get(0), label));
    if (!isPresentReference) {
      String earlier =
          state.channels().isEmpty() ? "the average" : String.join(", ", state.channels());
      warnings.add(
          "the signal was already referenced to "
              + earlier
              + ", so the restored "
              + label
              + " holds that reference and not the electrode");
    }
    boolean placed =
        restore.position() == null
            && channels.stream().anyMatch(channel -> channel.position() != null);
    channels.add(placed ? restore.withPosition(StandardPositions.of(label).orElse(null)) : restore);
    return channels;
  }
}
