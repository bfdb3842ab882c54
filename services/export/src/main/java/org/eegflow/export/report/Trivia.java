package org.eegflow.export.report;

import java.util.List;
import java.util.regex.Pattern;
import org.eegflow.pipeline.message.AuditEvent;

/**
 * The warnings that say nothing against a result. Every other one counts, so a warning that is new,
 * or reworded, asks for a check until it is listed here.
 */
final class Trivia {
  /** One at each end of the recording. */
  private static final int MOST_EDGE_EPOCHS = 2;

  /** How each begins, as {@code action: message}. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          String.join(
              "|",
              // A filter above Nyquist, or a window that does not fit.
              AuditEvent.LEFT_OUT + ": ",
              // The input's own decomposition is lost, and the signal is as it would be without.
              "ica-dropped: ",
              "reference-doubtful: the ICA decomposition is removed",
              "file-warning: its ICA matrices do not fit",
              // Quirks of a header that leave no doubt about any sample or event.
              "file-warning: numbers in the header have a decimal comma",
              "file-warning: header fields are padded with NUL",
              "file-warning: the start date or time is impossible",
              "file-warning: channels with no samples are left out",
              // Limits of an export format that change no sample and move no event.
              "export-warning: EDF holds whole records",
              "export-warning: EDF labels have at most 16",
              "export-warning: FIF holds dates from"));

  private Trivia() {}

  /** The events are all those of the warning's run. */
  static boolean includes(AuditEvent warning, List<AuditEvent> events) {
    return HARMLESS.matcher(warning.action() + ": " + warning.message()).lookingAt()
        || isFewEdgeEpochs(warning, events);
  }

  /** Of few epochs, even one is a share that would lower the verdict if it were bad time. */
  private static boolean isFewEdgeEpochs(AuditEvent warning, List<AuditEvent> events) {
    if (!warning.action().equals("epochs-dropped")
        || !"outside the recording".equals(warning.details().get("reason"))) {
      return false;
    }
    int lost = count(warning, "count");
    int kept =
        events.stream()
            .filter(e -> e.stepNumber() == warning.stepNumber() && e.action().equals("epochs-cut"))
            .mapToInt(e -> count(e, "epochs"))
            .sum();
    return lost <= MOST_EDGE_EPOCHS
        && Verdict.Grade.of(lost / (double) (lost + kept)) == Verdict.Grade.GOOD;
  }

  private static int count(AuditEvent event, String detail) {
    return Integer.parseInt(event.details().getOrDefault(detail, "0"));
  }
}
