package org.eegflow.export;

import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.message.AuditEvent;

/** The log of one window length: the audit events that concern it, as lines. */
final class TextLog {
  private TextLog() {}

  static String of(Job job, String length, List<AuditEvent> events) {
    StringBuilder text = new StringBuilder(job.name() + ", windows of " + length + "\n\n");
    for (AuditEvent event : events) {
      if (event.details().getOrDefault(AuditEvent.LENGTH, length).equals(length)) {
        text.append(
            String.format(
                Locale.ROOT,
                "%s  %-7s  %-12s  %s\n",
                event.time().truncatedTo(ChronoUnit.SECONDS),
                event.level().id(),
                event.step(),
                Lines.oneLine(event.message())));
      }
    }
    return text.toString();
  }
}
