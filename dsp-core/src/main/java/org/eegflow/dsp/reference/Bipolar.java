package org.eegflow.dsp.reference;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelList;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.ReferenceState;
import org.jspecify.annotations.Nullable;

/**
 * Montages of differences between two electrodes. The pairs come first and the channels that are
 * not EEG follow. A pair lies midway between its electrodes, and is bad if either is.
 */
public final class Bipolar {
  /** The temporal, parasagittal and midline chains, left before right. */
  private static final List<String> DOUBLE_BANANA =
      List.of(
          "Fp1 F7 T7 P7 O1", "Fp2 F8 T8 P8 O2", "Fp1 F3 C3 P3 O1", "Fp2 F4 C4 P4 O2", "Fz Cz Pz");

  private record Pair(int plus, int minus) {}

  private Bipolar() {}

  /** The 18 longitudinal pairs. One whose electrode is missing is left out, with a warning. */
  public static Montage doubleBanana(Header input) {
    List<Pair> pairs = new ArrayList<>();
    List<String> missing = new ArrayList<>();
    for (String chain : DOUBLE_BANANA) {
      String[] sites = chain.split(" ", -1);
      for (int i = 1; i < sites.length; i++) {
        String name = sites[i - 1] + "-" + sites[i];
        find(sites[i - 1], sites[i], input).ifPresentOrElse(pairs::add, () -> missing.add(name));
      }
    }
    require(
        !pairs.isEmpty(),
        "no pair of the double banana is there; the recording has %s",
        String.join(", ", input.labels()));
    return montage(
        input,
        pairs,
        missing.isEmpty()
            ? List.of()
            : List.of("left out for want of an electrode: " + String.join(", ", missing)));
  }

  /** Pairs such as {@code Fp1-F7}, which is Fp1 minus F7. */
  public static Montage pairs(Header input, List<String> names) {
    require(!names.isEmpty(), "name at least one pair, such as Fp1-F7");
    return montage(
        input, names.stream().map(name -> parse(name, input)).distinct().toList(), List.of());
  }

  static void requireUnipolar(Header input) {
    require(
        input.reference().kind() != ReferenceState.Kind.BIPOLAR,
        "a bipolar signal cannot be referenced again; use a recording with a common reference, and make the bipolar montage last");
  }

  /** A label may hold a hyphen itself, so every one is tried. */
  private static Pair parse(String name, Header input) {
    for (int at = name.indexOf('-'); at >= 0; at = name.indexOf('-', at + 1)) {
      Optional<Pair> pair =
          find(name.substring(0, at).strip(), name.substring(at + 1).strip(), input);
      if (pair.isPresent()) {
        return pair.get();
      }
    }
    throw new IllegalArgumentException(
        "'"
            + name
            + "' is not two different channels joined by '-'; the recording has "
            + String.join(", ", input.labels()));
  }

  private static Optional<Pair> find(String first, String second, Header input) {
    int plus = ChannelList.find(first, input.channels()).orElse(-1);
    int minus = ChannelList.find(second, input.channels()).orElse(-1);
    return plus < 0 || minus < 0 || plus == minus
        ? Optional.empty()
        : Optional.of(new Pair(plus, minus));
  }

  private static Montage montage(Header input, List<Pair> pairs, List<String> warnings) {
    requireUnipolar(input);
    List<Derivation> rows = new ArrayList<>();
    List<Channel> channels = new ArrayList<>();
    List<BadChannel> bad = new ArrayList<>();
    List<Pair> good = new ArrayList<>();
    for (Pair pair : pairs) {
      Channel plus = input.channels().get(pair.plus());
      Channel minus = input.channels().get(pair.minus());
      require(
          plus.unit().equals(minus.unit()),
          "%s and %s differ in their units, so they cannot be a pair",
          plus.label(),
          minus.label());
      String label = plus.label() + "-" + minus.label();
      rows.add(new Derivation(pair.plus(), pair.minus()));
      channels.add(
          new Channel(
              label, label, plus.type(), plus.unit(), midway(plus.position(), minus.position())));
      if (input.isBad(plus) || input.isBad(minus)) {
        bad.add(
            new BadChannel(label, (input.isBad(plus) ? plus : minus).label() + " is bad", false));
      } else if (plus.type() == ChannelType.EEG) {
        good.add(pair);
      }
    }
    for (int row : input.rows(channel -> channel.type() != ChannelType.EEG)) {
      Channel channel = input.channels().get(row);
      rows.add(new Derivation(row, Derivation.ZERO));
      channels.add(channel);
      input.badChannels().stream()
          .filter(one -> one.label().equals(channel.label()))
          .forEach(bad::add);
    }
    int rankLoss = loops(good, input.channels().size()) + Reference.lossBeyondReference(input);
    Header.Builder header =
        input
            .edit()
            .channels(channels)
            .badChannels(bad)
            .reference(new ReferenceState(ReferenceState.Kind.BIPOLAR, List.of()))
            .rankLoss(Math.min(rankLoss, Math.max(0, good.size() - 1)));
    return new Montage(input, header, rows, Mean.NONE, warnings);
  }

  /** The pairs around a closed loop add up to zero, so each loop costs one dimension. */
  private static int loops(List<Pair> pairs, int channels) {
    int[] group = IntStream.range(0, channels).toArray();
    int loops = 0;
    for (Pair pair : pairs) {
      int from = group[pair.plus()];
      int to = group[pair.minus()];
      loops += from == to ? 1 : 0;
      Arrays.setAll(group, row -> group[row] == from ? to : group[row]);
    }
    return loops;
  }

  private static @Nullable Position midway(@Nullable Position a, @Nullable Position b) {
    if (a == null || b == null) {
      return null;
    }
    double x = a.x() + b.x();
    double y = a.y() + b.y();
    double z = a.z() + b.z();
    return x * x + y * y + z * z < 1e-6 ? a : Position.towards(x, y, z);
  }
}
