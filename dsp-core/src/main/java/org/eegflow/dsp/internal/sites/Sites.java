package org.eegflow.dsp.internal.sites;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.StandardPositions;

/** The names of standard sites, and the labels that only look like them. */
public final class Sites {
  /** The nineteen scalp sites of the 10-20 system, front to back. */
  public static final List<String> TEN_TWENTY =
      List.of("Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".split(" ", -1));

  private static final Pattern LETTER_AND_NUMBER = Pattern.compile("[A-Za-z]\\d{1,3}");

  /** With Fp1, Cz and the like among its labels, a recording names its sites. */
  private static final int FEWEST_NAMED = 2;

  /** More labels that are no site than spare inputs would explain. */
  private static final int A_CAP_OF_BANKS = 16;

  private Sites() {}

  /** {@code FC5} for {@code Fc5}, and {@code Fp1-Cz} for {@code FP1-CZ}. Other text stays. */
  public static String standardCase(String label) {
    return Arrays.stream(label.split("-", -1))
        .map(
            part ->
                StandardPositions.of(part).isEmpty()
                    ? part
                    : part.toUpperCase(Locale.ROOT)
                        .replace("FP", "Fp")
                        .replace('Z', 'z')
                        .replace('H', 'h'))
        .collect(joining("-"));
  }

  /**
   * Those of some tidy labels that number the electrodes of a bank. Such caps (BioSemi's A1 to A32,
   * C1 to C32) and depth electrodes reuse standard names for other places.
   */
  public static Set<String> inBanks(List<String> labels) {
    Map<Boolean, List<String>> lettered =
        labels.stream().collect(Collectors.partitioningBy(LETTER_AND_NUMBER.asMatchPredicate()));
    List<String> candidates = lettered.getOrDefault(true, List.of());
    boolean named =
        lettered.getOrDefault(false, List.of()).stream().filter(l -> Lead.of(l).isAtSite()).count()
            >= FEWEST_NAMED;
    long allOthers = candidates.stream().filter(Sites::isNoSite).count();
    Set<String> found = new HashSet<>();
    candidates.stream()
        .collect(groupingBy(label -> Character.toUpperCase(label.charAt(0))))
        .forEach(
            (letter, bank) -> {
              boolean numbered =
                  named
                      ? runsPastItsSites(letter, bank)
                      : allOthers >= A_CAP_OF_BANKS
                          || bank.stream().filter(Sites::isNoSite).count() >= 2;
              if (numbered) {
                found.addAll(bank);
              }
            });
    return found;
  }

  /** Whether the numbers run from 1, without a break, to two that name no site. */
  private static boolean runsPastItsSites(char letter, List<String> bank) {
    Set<String> upper = bank.stream().map(l -> l.toUpperCase(Locale.ROOT)).collect(toSet());
    return IntStream.iterate(1, number -> number + 1)
            .mapToObj(number -> "" + letter + number)
            .takeWhile(upper::contains)
            .filter(Sites::isNoSite)
            .count()
        >= 2;
  }

  private static boolean isNoSite(String label) {
    return StandardPositions.of(label).isEmpty();
  }
}
