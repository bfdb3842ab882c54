package org.eegflow.dsp.internal.sites;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Labels;
import org.eegflow.dsp.signal.ReferenceState;
import org.eegflow.dsp.signal.StandardPositions;

/**
 * What a label says about the two inputs of a channel, in lower case.
 *
 * @param active the site or numbered contact that it records; empty if the label names none
 * @param reference the electrode that it is measured against; empty for the recording's common one
 */
public record Lead(String active, String reference) {
  private static final Lead UNKNOWN = new Lead("", "");

  /** Sphenoidal, zygomatic and cerebellar electrodes, the primed sites, and the ears in words. */
  private static final Pattern UNPLACED_SITE =
      Pattern.compile(
          "(?:sp|zy|cb)[12]|c(?:[34]|z)['p]|[lr]m|(?:l|r|left|right)[ _]?(?:ear|mast(?:oid)?)");

  private static final Pattern EAR = Pattern.compile("[am][12]|[lr]m|.*(?:ear|mast).*");
  private static final Pattern PARTS = Pattern.compile("([a-z0-9']+)[-:_/+ (]+(.*?)\\)?");
  private static final Pattern CONTACTS =
      Pattern.compile("([a-z']+) ?(\\d{1,3}) ?- ?(?:\\1 ?)?(\\d{1,3})");
  private static final Pattern REPEAT = Pattern.compile("~\\d+$");

  /** Reads {@code EEG Fp1-Ref}, {@code C3:M2}, {@code C3A2}, {@code Fp1-F7} or {@code LA1-2}. */
  public static Lead of(String label) {
    String text = Labels.tidy(REPEAT.matcher(label).replaceFirst("")).toLowerCase(Locale.ROOT);
    if (isSite(text)) {
      return new Lead(text, "");
    }
    Matcher contacts = CONTACTS.matcher(text);
    if (contacts.matches() && !contacts.group(1).equals("eeg")) {
      return new Lead(contacts.group(1) + contacts.group(2), contacts.group(1) + contacts.group(3));
    }
    Matcher parts = PARTS.matcher(text);
    if (parts.matches() && isSite(parts.group(1))) {
      // CHB-MIT numbers a pair that it repeats: T8-P8-0.
      String second = parts.group(2).replaceFirst("-\\d$", "");
      return new Lead(parts.group(1), isSite(second) ? second : "");
    }
    for (int cut = 2; cut <= Math.min(5, text.length() - 2); cut++) {
      if (isSite(text.substring(0, cut)) && isSite(text.substring(cut))) {
        return new Lead(text.substring(0, cut), text.substring(cut));
      }
    }
    return UNKNOWN;
  }

  /** Whether it records a named site of the scalp or an ear. */
  public boolean isAtSite() {
    return isSite(active);
  }

  /** Whether it is one scalp or depth electrode minus another. */
  public boolean isPair() {
    return !reference.isEmpty() && !EAR.matcher(reference).matches();
  }

  public boolean isBetweenEars() {
    return EAR.matcher(active).matches() && EAR.matcher(reference).matches();
  }

  /**
   * What the EEG channels are measured against, going by their labels. Ears that differ by side, as
   * in sleep studies, count as a common reference that {@link #mixedReferences} tells apart.
   */
  public static ReferenceState referenceOf(List<Channel> channels) {
    List<Lead> leads =
        channels.stream().filter(c -> c.type() == ChannelType.EEG).map(c -> of(c.label())).toList();
    List<String> references = leads.stream().map(Lead::reference).distinct().toList();
    if (references.size() == 1 && !references.get(0).isEmpty()) {
      return new ReferenceState(
          ReferenceState.Kind.CHANNELS, List.of(Sites.standardCase(references.get(0))));
    }
    return 2 * leads.stream().filter(Lead::isPair).count() > leads.size()
        ? new ReferenceState(ReferenceState.Kind.BIPOLAR, List.of())
        : ReferenceState.COMMON;
  }

  /** A warning if channels differ in their reference, which subtracting one signal cannot mend. */
  public static Optional<String> mixedReferences(List<String> labels) {
    Map<String, String> examples = new LinkedHashMap<>();
    labels.forEach(label -> examples.putIfAbsent(Labels.key(of(label).reference), label));
    return examples.size() < 2
        ? Optional.empty()
        : Optional.of(
            "the channels are measured against different electrodes ("
                + examples.values().stream().limit(4).collect(joining(", "))
                + "), so the result mixes references, as with bipolar pairs; exclude those that differ, or switch the step off");
  }

  private static boolean isSite(String text) {
    return StandardPositions.of(text).isPresent() || UNPLACED_SITE.matcher(text).matches();
  }
}
