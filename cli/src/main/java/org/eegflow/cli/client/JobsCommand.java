package org.eegflow.cli.client;

import static java.util.stream.Collectors.joining;
import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eegflow.avro.JobStatus;
import org.eegflow.cli.Arguments;
import org.eegflow.cli.ClusterOptions;
import org.eegflow.cli.Inputs;
import org.eegflow.cli.Main;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.client.JobClient;
import org.eegflow.runtime.client.JobTable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code jobs} command. */
@Command(
    description = "Lists a cluster's jobs, or retries, cancels or reviews some.",
    footer = {
      "",
      "Examples:",
      "  eegflow jobs --state failed",
      "  eegflow jobs retry 3f9a1c --wait",
      "  eegflow jobs cancel night",
      "  eegflow jobs review s01",
      "  eegflow jobs review s01 --remove 1,4"
    })
public final class JobsCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "ACTION",
      description = "list (the default), retry, cancel or review.")
  private String action = "list";

  @Parameters(
      index = "1..*",
      paramLabel = "JOB",
      description = "A job's id, the start of one, or its recording's name.")
  private List<String> chosen = new ArrayList<>();

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Option(
      names = "--state",
      paramLabel = "STATE",
      description = "Only jobs that are queued, running, awaiting-review, done, skipped or failed.")
  private @Nullable String state;

  @Option(
      names = "--wait",
      description = "After retry, cancel or a decision, wait until the jobs have ended.")
  private boolean waits;

  @Option(
      names = "--remove",
      paramLabel = "LIST",
      description = "For review: the components to remove, such as 1,4, or none.")
  private @Nullable String remove;

  @Option(names = "--accept", description = "For review: remove the proposed components.")
  private boolean accepts;

  @Mixin private ClusterOptions cluster = new ClusterOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    String verb =
        Arguments.read("ACTION", Kind.choice("list", "retry", "cancel", "review"), action);
    require(
        verb.equals("review") || (remove == null && !accepts),
        "--remove and --accept belong to 'jobs review'");
    require(remove == null || !accepts, "give --remove or --accept, not both");
    require(
        !verb.equals("review") || (chosen.size() == 1 && state == null),
        "review takes one job; 'eegflow jobs --state awaiting-review' lists them");
    List<Integer> components = remove == null ? null : Reviewing.components(remove);
    Optional<Outcome.State> only =
        Optional.ofNullable(state)
            .map(text -> Arguments.read("--state", Kind.choice(Outcome.State.class), text));
    require(
        verb.equals("list") || !chosen.isEmpty() || only.isPresent(),
        "say which jobs to %s: give their ids, or --state",
        verb);
    Cluster target = cluster.cluster();
    try (JobTable table = JobTable.open(target)) {
      table.catchUp();
      List<JobStatus> all = table.all();
      List<JobStatus> jobs =
          (chosen.isEmpty() ? all.stream() : chosen.stream().map(text -> one(all, text, verb)))
              .filter(job -> only.isEmpty() || JobTable.is(job, only.get()))
              .toList();
      if (verb.equals("list")) {
        System.out.print(
            json ? Json.pretty(jobs.stream().map(JobTable::toTree).toList()) : table(jobs));
        System.out.flush();
        return 0;
      }
      if (verb.equals("review")) {
        Reviewing review = new Reviewing(target, table, jobs.get(0));
        if (components == null && !accepts) {
          review.show();
          return 0;
        }
        return review.decide(components, waits) ? 0 : Main.FAILED;
      }
      return act(verb, jobs, target, table);
    }
  }

  private int act(String verb, List<JobStatus> jobs, Cluster target, JobTable table)
      throws IOException, InterruptedException {
    List<Supplier<Optional<JobStatus>>> ends = new ArrayList<>();
    try (JobClient client = new JobClient(target)) {
      for (JobStatus job : jobs) {
        String runId =
            verb.equals("retry")
                ? client.retry(job, Inputs.user())
                : client.cancel(job, Inputs.user());
        ends.add(() -> table.ofRun(runId).filter(JobTable::isAtRest));
        System.out.println(
            Lines.oneLine(
                job.getId()
                    + "  "
                    + job.getName()
                    + (verb.equals("retry") ? "  queued again" : "  is being cancelled")));
      }
    }
    return !waits || Waiting.forAll(ends) || verb.equals("cancel") ? 0 : Main.FAILED;
  }

  /**
   * The one job that a user means. Of several with one name, it is the one that the action fits.
   */
  private static JobStatus one(List<JobStatus> all, String text, String verb) {
    List<JobStatus> namesakes = all.stream().filter(job -> job.getName().equals(text)).toList();
    List<JobStatus> fitting = namesakes.stream().filter(job -> fits(verb, job)).toList();
    List<JobStatus> named = fitting.isEmpty() ? namesakes : fitting;
    List<JobStatus> matches =
        named.isEmpty()
            ? all.stream()
                .filter(job -> text.length() >= 4 && job.getId().startsWith(text))
                .toList()
            : named;
    require(!matches.isEmpty(), "there is no job '%s'; 'eegflow jobs' lists them", text);
    require(
        matches.size() == 1,
        "'%s' could be any of %s; give the id",
        text,
        matches.stream().map(JobStatus::getId).collect(joining(", ")));
    return matches.get(0);
  }

  private static boolean fits(String verb, JobStatus job) {
    boolean waiting = JobTable.is(job, Outcome.State.AWAITING_REVIEW);
    return switch (verb) {
      case "review" -> waiting;
      case "cancel" -> waiting || !JobTable.isAtRest(job);
      default -> true;
    };
  }

  private static String table(List<JobStatus> jobs) {
    int nameWidth = jobs.stream().mapToInt(job -> job.getName().length()).max().orElse(0);
    String layout = "%-20s  %-" + Math.max(4, nameWidth) + "s  %-15s  %-13s  %s";
    Stream<String> rows =
        jobs.stream()
            .map(
                job ->
                    String.format(
                        Locale.ROOT,
                        layout,
                        job.getId(),
                        job.getName(),
                        job.getState(),
                        job.getRecipe(),
                        detail(job)));
    return Stream.concat(
            Stream.of(
                String.format(Locale.ROOT, layout, "id", "name", "state", "recipe", "details")),
            rows)
        .map(row -> Lines.oneLine(row).stripTrailing() + "\n")
        .collect(joining());
  }

  private static String detail(JobStatus job) {
    if (!JobTable.is(job, Outcome.State.RUNNING)) {
      return job.getReason();
    }
    return job.getLive()
        ? "live"
        : "at "
            + job.getRoute().get(job.getStage())
            + ", "
            + Math.round(100 * job.getProgress())
            + "%";
  }
}
