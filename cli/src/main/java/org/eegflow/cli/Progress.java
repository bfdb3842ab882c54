package org.eegflow.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.eegflow.export.RunFiles;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.run.RunListener;

/** Shows a run on standard error: a line for each warning and outcome, and on a terminal a bar. */
final class Progress implements RunListener {
  private static final int BAR_WIDTH = 30;
  private static final String ERASE_LINE = "\r\u001b[K";
  private static final long REDRAW_NANOS = 100_000_000;

  private final int total;
  private final long startNanos = System.nanoTime();
  private final Map<String, Double> running = new HashMap<>();
  private final Map<String, AuditEvent> written = new HashMap<>();
  private final Set<String> recorded = new HashSet<>();
  private final List<String> unrecorded = new ArrayList<>();
  private final Map<Outcome.State, Integer> counts = new EnumMap<>(Outcome.State.class);
  private boolean bar;
  private boolean stopped;
  private int upToDate;
  private int finished;
  private long images;
  private long drawnNanos;

  Progress(int total, boolean bar) {
    this.total = total;
    this.bar = bar;
  }

  @Override
  public synchronized void progress(Job job, double share) {
    running.merge(job.runId(), share, Math::max);
    if (System.nanoTime() - drawnNanos > REDRAW_NANOS) {
      draw();
    }
  }

  @Override
  public synchronized void audit(Job job, AuditEvent event) {
    if (event.level() == AuditEvent.Level.WARNING) {
      note(
          "warning: "
              + job.name()
              + ": "
              + (event.stepNumber() > 0 ? event.step() + ": " : "")
              + event.message());
    } else if (event.action().equals(AuditEvent.WRITTEN)) {
      written.put(job.runId(), event);
    } else if (event.action().equals(AuditEvent.ENDED)) {
      recorded.add(job.runId());
    }
  }

  @Override
  public synchronized void ended(Job job, Outcome outcome) {
    running.remove(job.runId());
    counts.merge(outcome.state(), 1, Integer::sum);
    AuditEvent files = written.remove(job.runId());
    String detail = outcome.reason();
    if (outcome.isDone() && files != null) {
      detail = files.message();
      images += Long.parseLong(files.details().getOrDefault("images", "0"));
    }
    String line = job.name() + ": " + outcome.state().id() + ": " + detail;
    if (!recorded.remove(job.runId())) {
      unrecorded.add(line);
    }
    finish(line);
  }

  synchronized void upToDate(Job job) {
    upToDate++;
    finish(job.name() + ": up to date");
  }

  synchronized void note(String line) {
    if (!stopped) {
      System.err.println((bar ? ERASE_LINE : "") + Lines.oneLine(line));
      draw();
    }
  }

  /** Says why the run stops, and then nothing more. */
  synchronized void stop(String line) {
    eraseBar();
    note(line);
    stopped = true;
  }

  synchronized boolean anyFailed() {
    return counts.containsKey(Outcome.State.FAILED);
  }

  /** The outcomes of jobs that could not even write their audit trail. */
  synchronized List<String> unrecordedFailures() {
    return List.copyOf(unrecorded);
  }

  synchronized void printTotals(Path out) {
    eraseBar();
    List<String> parts = new ArrayList<>();
    counts.forEach((state, count) -> parts.add(count + " " + state.id()));
    if (upToDate > 0) {
      parts.add(upToDate + " up to date (--force redoes them)");
    }
    System.out.printf(
        Locale.ROOT,
        "%s: %s%s, in %.1f s%nResults are in %s; %s says what happened to each recording.%n",
        Lines.count(total, "recording"),
        String.join(", ", parts),
        images > 0 ? "; " + Lines.count(images, "image") : "",
        (System.nanoTime() - startNanos) / 1e9,
        out,
        RunFiles.SUMMARY);
  }

  private void finish(String line) {
    finished++;
    note("[" + finished + "/" + total + "] " + line);
  }

  private void eraseBar() {
    System.err.print(bar ? ERASE_LINE : "");
    System.err.flush();
    bar = false;
  }

  private void draw() {
    drawnNanos = System.nanoTime();
    if (bar) {
      double share =
          (finished + running.values().stream().mapToDouble(x -> Math.min(x, 0.99)).sum()) / total;
      int filled = (int) (share * BAR_WIDTH);
      System.err.printf(
          Locale.ROOT,
          "%s[%s%s] %3d%%  %d of %s",
          ERASE_LINE,
          "#".repeat(filled),
          "-".repeat(BAR_WIDTH - filled),
          (int) (100 * share),
          finished,
          Lines.count(total, "recording"));
      System.err.flush();
    }
  }
}
