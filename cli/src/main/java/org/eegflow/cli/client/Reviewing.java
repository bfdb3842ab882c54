package org.eegflow.cli.client;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.eegflow.avro.AuditRecord;
import org.eegflow.avro.JobStatus;
import org.eegflow.cli.Inputs;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.step.ReviewRequest;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.client.AuditHistory;
import org.eegflow.runtime.client.JobClient;
import org.eegflow.runtime.client.JobTable;
import org.eegflow.runtime.client.ReviewClient;
import org.jspecify.annotations.Nullable;

/** {@code jobs review}: shows what a waiting job proposes, or decides it. */
record Reviewing(Cluster cluster, JobTable table, JobStatus job) {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  Reviewing {
    require(
        JobTable.is(job, Outcome.State.AWAITING_REVIEW),
        "job %s is %s, and awaits no review",
        job.getId(),
        job.getState());
  }

  /** Reads {@code 1,4} or {@code none}. */
  static List<Integer> components(String text) {
    require(
        text.matches("none|\\d{1,5}(, ?\\d{1,5})*"),
        "--remove takes component numbers such as 1,4, or none; got '%s'",
        text);
    return text.equals("none")
        ? List.of()
        : Stream.of(text.split(", ?", -1)).map(Integer::valueOf).toList();
  }

  void show() throws IOException {
    System.out.println(Lines.oneLine(job.getId() + "  " + job.getName() + "  " + job.getReason()));
    for (AuditRecord event : AuditHistory.of(job, cluster)) {
      if (event.getAction().equals(ReviewRequest.REQUESTED)
          && event.getOrigin().getRunId().equals(job.getRunId())) {
        List<String> labels = detail(event, "labels");
        List<String> shares = detail(event, "varianceShares");
        System.out.println("\ncomponent  label          variance  proposal");
        for (int i = 0; i < Math.min(labels.size(), shares.size()); i++) {
          System.out.println(
              Lines.oneLine(
                  String.format(
                      Locale.ROOT,
                      "%9d  %-13s  %6.1f %%  %s",
                      i + 1,
                      labels.get(i),
                      100 * Double.parseDouble(shares.get(i)),
                      detail(event, "proposed").contains("" + (i + 1)) ? "remove" : "keep")));
        }
      }
    }
    System.err.println(
        "\nDecide with --accept or --remove LIST. The console shows the maps and the signal.");
  }

  /**
   * Null accepts the proposal. Returns whether the decision was taken and, if it waits, the job did
   * not fail.
   */
  boolean decide(@Nullable List<Integer> components, boolean waits)
      throws IOException, InterruptedException {
    AuditEvent answer;
    try (JobClient client = new JobClient(cluster)) {
      answer =
          new ReviewClient(cluster, client)
              .decide(job, job.getRunId(), components, Inputs.user(), PATIENCE)
              .orElseThrow(
                  () ->
                      new IOException(
                          "the decision is sent, but the export service has not taken it yet; check that it runs"));
    }
    if (!answer.action().equals(ReviewClient.REVIEWED)) {
      throw new IllegalArgumentException(answer.message());
    }
    System.out.println(Lines.oneLine(job.getId() + "  " + job.getName() + "  " + answer.message()));
    return !waits
        || Waiting.forAll(
            List.of(
                () ->
                    table
                        .ofRun(ReviewClient.resumedRunId(job.getRunId()))
                        .filter(JobTable::isAtRest)));
  }

  private static List<String> detail(AuditRecord event, String name) {
    return List.of(event.getDetails().getOrDefault(name, "").split(",", -1));
  }
}
