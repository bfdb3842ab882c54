package org.eegflow.formats.internal.channels;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.internal.sites.Lead;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Labels;
import org.eegflow.formats.internal.Units;

/**
 * Decides what each channel of a recording records. A channel is EEG only on evidence: first its
 * own, then the company that it keeps.
 */
public final class ChannelTypes {
  /** Below this, a channel could not hold the beta band; slower ones are trends and sensors. */
  private static final double SLOWEST_EEG_HZ = 50;

  /** Writers that fit each range to its samples leave those of one cap about this far apart. */
  private static final double RANGE_FACTOR = 4;

  private static final Finding SPARE =
      Finding.known(ChannelType.OTHER, "the label is that of a spare input");

  private final List<Clues> channels;
  private final List<String> labels;
  private final Naming naming;
  private final boolean sitesHaveVoltage;
  private final Map<Integer, Finding> found = new HashMap<>();

  private ChannelTypes(List<Clues> channels) {
    this.channels = channels;
    labels = channels.stream().map(c -> Labels.tidy(c.label()).toLowerCase(Locale.ROOT)).toList();
    naming = new Naming(labels);
    sitesHaveVoltage =
        rows().anyMatch(row -> channels.get(row).isVoltage() && naming.isSite(labels.get(row)));
  }

  /** A finding for each channel, in their order. */
  public static List<Finding> of(List<Clues> channels) {
    ChannelTypes types = new ChannelTypes(channels);
    types.rows().forEach(row -> types.byItself(row).ifPresent(one -> types.found.put(row, one)));
    types.dropSlow();
    if (types.eeg().isEmpty()) {
      types.takeLargestGroup();
    }
    List<Clues> eeg = types.eeg().stream().map(channels::get).toList();
    return types
        .rows()
        .map(
            row ->
                types.found.containsKey(row)
                    ? requireNonNull(types.found.get(row))
                    : byCompany(
                        channels.get(row), types.naming.isNumber(types.labels.get(row)), eeg))
        .toList();
  }

  /** Whether a label names a standard scalp or ear site, or a pair that starts at one. */
  public static boolean isElectrode(String label) {
    return Lead.of(label).isAtSite();
  }

  public static boolean isTrigger(String label) {
    return ChannelWords.plain(label.toLowerCase(Locale.ROOT))
        .filter(word -> word.type() == ChannelType.TRIGGER)
        .isPresent();
  }

  private Optional<Finding> byItself(int row) {
    Clues clues = channels.get(row);
    Clues.Stated stated = clues.stated();
    if (stated != null && !stated.byDefault()) {
      return Optional.of(Finding.known(stated.type(), stated.source() + " says so"));
    }
    String label = labels.get(row);
    Optional<ChannelWords.Word> word =
        ChannelWords.plain(clues.label().toLowerCase(Locale.ROOT))
            .or(() -> naming.isInBank(label) ? Optional.empty() : ChannelWords.initials(label));
    boolean counts = clues.isVoltage() || Units.isUnstated(clues.unit());
    if (word.isPresent() && (counts || word.get().type() == ChannelType.TRIGGER)) {
      return Optional.of(
          Finding.known(word.get().type(), "the label says '" + word.get().text() + "'"));
    } else if (!counts) {
      return Optional.of(
          naming.isSite(label)
                  && word.isEmpty()
                  && !sitesHaveVoltage
                  && !Units.isOtherQuantity(clues.unit())
              ? Finding.guess(ChannelType.EEG, "the label names a site, though the unit is unknown")
              : Finding.known(ChannelType.OTHER, "the unit is no voltage"));
    }
    return byLabel(clues, label);
  }

  private Optional<Finding> byLabel(Clues clues, String label) {
    if (naming.isEyeOfSleep(label)) {
      return known(ChannelType.EOG, "E1 and E2 are the eye leads of a sleep study");
    } else if (ChannelWords.isPlaceholder(label)) {
      return known(ChannelType.OTHER, "the label is a placeholder");
    } else if (naming.isSite(label)) {
      // Among depth electrodes, A1-A2 is followed by A2-A3.
      return Lead.of(label).isBetweenEars() && !naming.isInBank(label)
          ? known(ChannelType.OTHER, "it is one ear against the other")
          : known(ChannelType.EEG, "the label names a site");
    } else if (clues.stated() != null) {
      return known(ChannelType.EEG, clues.stated().source() + " says so");
    } else if (ChannelWords.isReference(label)) {
      return known(ChannelType.OTHER, "the label is that of a reference or ground");
    }
    String sensor = clues.sensor().toLowerCase(Locale.ROOT);
    Optional<ChannelWords.Word> word = ChannelWords.plain(sensor);
    if (word.isPresent() && !ChannelWords.saysEeg(sensor)) {
      return known(word.get().type(), "the header's sensor type says '" + word.get().text() + "'");
    } else if (ChannelWords.isSpare(label)) {
      return Optional.of(SPARE);
    } else if (naming.isInBank(label)) {
      return known(ChannelType.EEG, "it is one of a bank of numbered electrodes");
    } else if (clues.position() != null) {
      return known(ChannelType.EEG, "the file gives it a place on the head");
    } else if (naming.namesItsSites() && (naming.isNumber(label) || naming.isUnnamedInput(label))) {
      return Optional.of(
          Finding.guess(ChannelType.OTHER, "it has only a number, beside named sites"));
    } else if (ChannelWords.saysEeg(clues.label().toLowerCase(Locale.ROOT))) {
      return known(ChannelType.EEG, "the label says 'eeg'");
    } else if (ChannelWords.saysEeg(sensor)) {
      return known(ChannelType.EEG, "the header's sensor type says 'eeg'");
    }
    return clues.label().strip().startsWith("POL ")
        ? known(ChannelType.OTHER, "POL marks an input that is not EEG")
        : Optional.empty();
  }

  /** O2 at 1 Hz is oxygen, and T1 a temperature. */
  private void dropSlow() {
    List<Integer> eeg = eeg();
    if (eeg.stream().anyMatch(row -> !isSlow(channels.get(row)))) {
      eeg.stream()
          .filter(row -> isSlow(channels.get(row)))
          .forEach(
              row ->
                  found.put(
                      row, Finding.known(ChannelType.OTHER, "it is sampled too slowly for EEG")));
    }
  }

  /** Where nothing speaks for any channel, the EEG is the largest set of one unit and rate. */
  private void takeLargestGroup() {
    List<Integer> open = rows().filter(row -> !found.containsKey(row)).toList();
    List<Integer> candidates =
        open.isEmpty() ? rows().filter(row -> SPARE.equals(found.get(row))).toList() : open;
    Map<List<Object>, List<Integer>> groups = new LinkedHashMap<>();
    for (int row : candidates) {
      Clues clues = channels.get(row);
      groups
          .computeIfAbsent(
              List.of(
                  clues.isVoltage(),
                  Units.scale(clues.unit()),
                  clues.rateHz(),
                  naming.isNumber(labels.get(row))),
              key -> new ArrayList<>())
          .add(row);
    }
    Function<List<Integer>, Clues> first = group -> channels.get(group.get(0));
    groups.values().stream()
        .max(
            Comparator.comparing(first.andThen(clues -> !isSlow(clues)))
                .thenComparing(List::size)
                .thenComparing(first.andThen(Clues::isVoltage))
                .thenComparing(first.andThen(Clues::rateHz)))
        .orElse(List.of())
        .forEach(
            row ->
                found.put(
                    row,
                    Finding.guess(
                        ChannelType.EEG,
                        "no label names a site, and it is among the most channels of one unit and rate")));
  }

  private static Finding byCompany(Clues clues, boolean numbered, List<Clues> eeg) {
    List<Clues> alike =
        eeg.stream()
            .filter(
                other ->
                    other.isVoltage() == clues.isVoltage()
                        && Units.scale(other.unit()) == Units.scale(clues.unit())
                        && Double.compare(other.rateHz(), clues.rateHz()) == 0)
            .toList();
    // A table states no range, so there a name that means nothing to us has no company.
    boolean inRange =
        alike.stream()
            .anyMatch(
                other ->
                    clues.range() <= RANGE_FACTOR * other.range()
                        && other.range() <= RANGE_FACTOR * clues.range());
    if (inRange || (numbered && !alike.isEmpty())) {
      return Finding.guess(
          ChannelType.EEG, "it is like the EEG in unit" + (inRange ? ", range" : "") + " and rate");
    } else if (isSlow(clues)) {
      return Finding.known(ChannelType.OTHER, "it is sampled too slowly for EEG");
    }
    return Finding.guess(
        ChannelType.OTHER,
        !alike.isEmpty() && Double.isNaN(clues.range())
            ? "nothing says that it is EEG"
            : "it is unlike the EEG in unit, range or rate");
  }

  private List<Integer> eeg() {
    return rows()
        .filter(
            row ->
                found.containsKey(row) && requireNonNull(found.get(row)).type() == ChannelType.EEG)
        .toList();
  }

  private Stream<Integer> rows() {
    return IntStream.range(0, channels.size()).boxed();
  }

  private static boolean isSlow(Clues clues) {
    return clues.rateHz() < SLOWEST_EEG_HZ;
  }

  private static Optional<Finding> known(ChannelType type, String reason) {
    return Optional.of(Finding.known(type, reason));
  }
}
