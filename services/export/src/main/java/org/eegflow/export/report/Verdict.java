package org.eegflow.export.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.cut.BadTime;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.step.Service;

/**
 * How far a result can be used without a closer look.
 *
 * @param reasons what lowered the grade, the gravest first
 * @param notes what else bears on it
 * @param badChannels how many EEG channels are bad, in words
 * @param badTime how much of the time is bad, in words
 * @param badness the larger of the two shares, which orders recordings of one grade
 */
record Verdict(
    Grade grade,
    List<String> reasons,
    List<String> notes,
    String badChannels,
    String badTime,
    double badness) {
  static final String ACTION = "verdict";
  static final String NOT_CHECKED = "not checked";
  static final String RULE =
      "Poor: over 25 % of the EEG channels or of the time is bad. Check: over 10 %, or a"
          + " warning bears on the result, or a part of the cleaning was left out. Good: none of"
          + " these.";

  private static final double CHECK_SHARE = 0.10;
  private static final double POOR_SHARE = 0.25;
  private static final int MOST_WARNINGS = 6;
  private static final Set<String> FIND_CHANNELS =
      Set.of("psd-channels", "robust-reference", "bad-channels");
  private static final Set<String> FIND_TIME =
      Set.of("flat-segments", "noisy-segments", "loud-segments", "asr");

  /** From worst to best. */
  enum Grade {
    POOR,
    CHECK,
    GOOD;

    String id() {
      return name().toLowerCase(Locale.ROOT);
    }

    static Grade of(double badShare) {
      return badShare > POOR_SHARE ? POOR : badShare > CHECK_SHARE ? CHECK : GOOD;
    }
  }

  static Verdict of(Recipe recipe, Header header, List<AuditEvent> events, Outcome outcome) {
    Set<String> bad =
        header.badChannels().stream().map(BadChannel::label).collect(Collectors.toSet());
    int eeg = header.rows(c -> c.type() == ChannelType.EEG).length;
    int badEeg = header.rows(c -> c.type() == ChannelType.EEG && bad.contains(c.label())).length;
    double channelShare = badEeg / (double) Math.max(1, eeg);
    double timeShare = badShare(header);
    boolean channelsSought = has(recipe, FIND_CHANNELS);
    boolean timeSought = has(recipe, FIND_TIME);
    String channels = badEeg > 0 || channelsSought ? badEeg + " of " + eeg : NOT_CHECKED;
    String time = timeShare > 0 || timeSought ? percent(timeShare) : NOT_CHECKED;

    List<String> reasons = new ArrayList<>();
    if (channelShare > CHECK_SHARE) {
      reasons.add(channels + " EEG channels are bad (" + percent(channelShare) + ").");
    }
    if (timeShare > CHECK_SHARE) {
      reasons.add(
          timeShare > channelShare ? 0 : reasons.size(), time + " of the time is marked bad.");
    }
    if (!outcome.isDone()) {
      reasons.add("The recording was " + outcome.state().id() + ": " + outcome.reason());
    }
    List<String> notes = new ArrayList<>();
    if (!channelsSought || !timeSought) {
      notes.add(
          "This recipe does not look for "
              + (channelsSought
                  ? "bad time"
                  : timeSought ? "bad channels" : "bad channels or bad time")
              + ", so the verdict does not vouch for the signal's quality.");
    }
    List<AuditEvent> warnings =
        events.stream().filter(e -> e.level() != AuditEvent.Level.INFO).toList();
    reasons.addAll(lines(warnings.stream().filter(event -> counts(event, events, recipe))));
    notes.addAll(lines(warnings.stream().filter(event -> !counts(event, events, recipe))));
    double badness = Math.max(channelShare, timeShare);
    Grade grade =
        Grade.of(badness) == Grade.GOOD && !reasons.isEmpty() ? Grade.CHECK : Grade.of(badness);
    return new Verdict(grade, reasons, notes, channels, time, badness);
  }

  /** One line that says what the grade means. */
  String headline() {
    return switch (grade) {
      case POOR -> "Much of this recording is bad.";
      case CHECK -> "Look at this recording before you use it.";
      case GOOD ->
          badChannels.equals(NOT_CHECKED) || badTime.equals(NOT_CHECKED)
              ? "The recipe ran without trouble."
              : "Little of this recording is bad.";
    };
  }

  AuditEvent toEvent() {
    return AuditEvent.ofJob(
        Service.EXPORT,
        AuditEvent.Level.INFO,
        ACTION,
        grade.id() + ": " + (reasons.isEmpty() ? headline() : String.join(" ", reasons)),
        Map.of(
            "verdict", grade.id(),
            "reasons", String.join("\n", reasons),
            "badChannels", badChannels,
            "badTime", badTime,
            "badness", String.format(Locale.ROOT, "%.4f", badness)));
  }

  /** Nothing that a cleaning step warns of is trivial. */
  private static boolean counts(AuditEvent warning, List<AuditEvent> events, Recipe recipe) {
    return !Trivia.includes(warning, events)
        || recipe.steps().stream()
            .anyMatch(
                s ->
                    s.name().equals(warning.step())
                        && s.step().spec().service() == Service.CLEANING);
  }

  private static List<String> lines(Stream<AuditEvent> warnings) {
    List<String> all =
        warnings.map(e -> Lines.oneLine(e.step() + ": " + e.message())).distinct().toList();
    List<String> lines = new ArrayList<>(all.subList(0, Math.min(all.size(), MOST_WARNINGS)));
    if (all.size() > lines.size()) {
      lines.add("And " + Lines.count(all.size() - lines.size(), "more warning") + ".");
    }
    return lines;
  }

  private static boolean has(Recipe recipe, Set<String> steps) {
    return recipe.steps().stream().anyMatch(step -> steps.contains(step.name()));
  }

  /** The share of the stored samples that lie in at least one bad segment. */
  private static double badShare(Header header) {
    if (header.isLive() || !header.hasRate()) {
      return 0;
    }
    return new BadTime(header).share(new Span(0, header.samples()));
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f %%", 100 * share);
  }
}
