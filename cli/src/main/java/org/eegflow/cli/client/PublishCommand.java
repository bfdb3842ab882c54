package org.eegflow.cli.client;

import static java.util.stream.Collectors.joining;
import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eegflow.avro.JobStatus;
import org.eegflow.cli.Arguments;
import org.eegflow.cli.ClusterOptions;
import org.eegflow.cli.Inputs;
import org.eegflow.cli.Main;
import org.eegflow.cli.RateOption;
import org.eegflow.cli.RecipeOptions;
import org.eegflow.formats.RecordingFinder;
import org.eegflow.pipeline.Faults;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.job.Submission;
import org.eegflow.pipeline.job.Submissions;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.client.JobClient;
import org.eegflow.runtime.client.JobTable;
import org.eegflow.runtime.client.Publication;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code publish} command. */
@Command(
    description = {
      "Submits files to a running cluster. They travel over Kafka with their sidecars.",
      "Publishing the same thing twice makes one job; one that failed or was skipped is run again."
    },
    footer = {
      "",
      "Examples:",
      "  eegflow publish recordings/ --recipe spectrogram --wait",
      "  eegflow publish --watch dropbox/ --recipe clean"
    })
public final class PublishCommand implements Callable<Integer> {
  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description = "Recordings, and folders to search for them.")
  private List<Path> inputs = new ArrayList<>();

  @Mixin private RecipeOptions recipe = new RecipeOptions();
  @Mixin private RateOption rate = new RateOption();

  @Option(names = "--wait", description = "Wait until every job has ended.")
  private boolean waits;

  @Option(names = "--force", description = "Also run jobs that are done.")
  private boolean force;

  @Option(
      names = "--by-path",
      description =
          "Send only the paths. Ingestion must see the files there, under an allowed root.")
  private boolean byPath;

  @Option(
      names = "--watch",
      description = "Keep watching the folders, and publish each recording once it is whole.")
  private boolean watches;

  @Option(
      names = "--settle",
      paramLabel = "TIME",
      description = "With --watch, how long files must stay unchanged (default ${DEFAULT-VALUE}).")
  private String settle = "5s";

  @Mixin private ClusterOptions cluster = new ClusterOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Recipe loaded = recipe.load();
    require(!(watches && waits), "--watch never ends, so it cannot --wait");
    for (Path input : inputs) {
      require(
          !watches || Files.isDirectory(input), "--watch needs a folder, and %s is none", input);
    }
    Duration quiet = Arguments.duration("--settle", settle);
    List<RecordingFinder.Found> found =
        watches ? List.of() : Inputs.find(inputs, null).recordings();
    Cluster target = cluster.cluster();
    try (JobTable jobs = JobTable.open(target);
        JobClient client = new JobClient(target)) {
      jobs.catchUp();
      if (watches) {
        System.err.println(
            "watching "
                + inputs.stream().map(Path::toString).collect(joining(", "))
                + "; Ctrl-C stops it");
        new DropFolder(inputs, loaded, rate.hz(), quiet)
            .watch(whole -> publish(whole, loaded, client, jobs, new ArrayList<>()));
      }
      List<Publication> published = new ArrayList<>();
      boolean allSent = publish(found, loaded, client, jobs, published);
      boolean noneFailed =
          !waits
              || Waiting.forAll(
                  published.stream()
                      .<Supplier<Optional<JobStatus>>>map(one -> one::result)
                      .toList());
      return allSent && noneFailed ? 0 : Main.FAILED;
    }
  }

  /** Returns whether every file could be read. Throws if the cluster cannot be reached. */
  private boolean publish(
      List<RecordingFinder.Found> found,
      Recipe loaded,
      JobClient client,
      JobTable jobs,
      List<Publication> published)
      throws IOException, InterruptedException {
    Submissions submissions = new Submissions(found, loaded, Inputs.user(), rate.hz());
    Stream<Submission> lazy = submissions.entries().stream().map(submissions::submission);
    boolean forced = force;
    if (!loaded.study().isEmpty()) {
      // A study's figures are drawn over one batch, so one new subject sends them all again.
      List<Submission> all = lazy.toList();
      forced |=
          !all.stream()
              .allMatch(one -> jobs.find(one.job().id()).filter(JobClient::isSettled).isPresent());
      lazy = all.stream();
    }
    boolean allSent = true;
    for (Iterator<Submission> each = lazy.iterator(); each.hasNext(); ) {
      Submission submission = each.next();
      try {
        Publication one =
            new Publication(submission, forced, byPath ? client::submitPath : client::upload, jobs);
        published.add(one);
        System.out.println(
            one.job().id()
                + "  "
                + Lines.oneLine(one.job().name())
                + (one.wasSent() ? "  published" : "  was published before"));
      } catch (FileSystemException e) {
        System.err.println(Lines.oneLine("failed: " + Faults.describe(e)));
        allSent = false;
      }
    }
    if (!loaded.study().isEmpty() && forced && !published.isEmpty()) {
      String batch = published.get(published.size() - 1).job().batch().id();
      System.err.println(
          "the study's figures go to batches/" + batch + "/study in the results folder");
    }
    return allSent;
  }
}
