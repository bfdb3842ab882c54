package org.eegflow.formats.internal.channels;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eegflow.dsp.internal.sites.Lead;
import org.eegflow.dsp.internal.sites.Sites;

/** How one recording names its channels: by site, in banks or by number. */
final class Naming {
  /** The shortest strip of intracranial contacts has four. */
  private static final int SMALLEST_BANK = 4;

  /** With the eight sites of a reduced montage, a recording names its electrodes. */
  private static final int FEWEST_SITES = 8;

  private static final Pattern NUMBERED =
      Pattern.compile(
          "(?:(?:eeg|exg|raw)?[ _.:#-]*(?:ch|chn|chan|channel|kanal|canal|electrode|elec|el|col|column|code|v)?[ _.:#-]*\\d+(?:[-_ ](?:g2|avg?))?)?");
  private static final Pattern CONTACT =
      Pattern.compile("([a-z][a-z'_]{0,11}) ?(\\d{1,3})(?: ?-.*)?");
  private static final Pattern EYE_OF_SLEEP =
      Pattern.compile("e[12](?:[-:_/ ]*(?:[am][12]|fpz|e[12]))?");

  private final Map<String, NavigableSet<Integer>> numbersByStem = new HashMap<>();
  private final Set<String> lettered;
  private final long sites;

  /** The labels are tidy and in lower case, as are those of every method. */
  Naming(List<String> labels) {
    lettered = Sites.inBanks(labels);
    sites = labels.stream().filter(this::isSite).count();
    for (String label : labels) {
      Matcher contact = CONTACT.matcher(label);
      if (contact.matches()
          && (!isSite(label) || isToNextContact(label, contact))
          && !isNumber(label)) {
        numbersByStem
            .computeIfAbsent(contact.group(1), stem -> new TreeSet<>())
            .add(Integer.valueOf(contact.group(2)));
      }
    }
  }

  /** A1-A2 and A2-A3 start a depth electrode's chain, though A1 and A2 are also the ears. */
  private static boolean isToNextContact(String label, Matcher contact) {
    return Lead.of(label)
        .reference()
        .equals(contact.group(1) + (Integer.parseInt(contact.group(2)) + 1));
  }

  boolean isSite(String label) {
    return Lead.of(label).isAtSite() && !lettered.contains(label);
  }

  boolean namesItsSites() {
    return sites >= FEWEST_SITES;
  }

  /** Whether it is no more than a number, as in {@code Channel 3}, or is missing. */
  boolean isNumber(String label) {
    return NUMBERED.matcher(label).matches();
  }

  /**
   * Whether it is one of a row of electrodes that starts near 1, or of a geodesic net. Inputs that
   * were never named, such as Natus's C127, start where the named ones end.
   */
  boolean isInBank(String label) {
    Matcher contact = CONTACT.matcher(label);
    NavigableSet<Integer> numbers = contact.matches() ? numbersByStem.get(contact.group(1)) : null;
    return numbers != null
        && (lettered.contains(label)
            || (contact.group(1).equals("e")
                ? numbers.last() > 2
                : numbers.size() >= SMALLEST_BANK && numbers.first() <= 2));
  }

  /** Whether it is a letter and a number beyond the sites of that letter. */
  boolean isUnnamedInput(String label) {
    return label.matches("[a-z]\\d{2,3}") && !isSite(label) && !isInBank(label);
  }

  /** The AASM calls the eye leads E1 and E2; alone, they would be two numbered electrodes. */
  boolean isEyeOfSleep(String label) {
    return EYE_OF_SLEEP.matcher(label).matches()
        && !isInBank(label)
        && (sites > 0 || label.length() > 2);
  }
}
