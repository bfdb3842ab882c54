package org.eegflow.cli;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.eegflow.ingestion.Ingestion;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.RecipeStep;
import org.eegflow.pipeline.run.DirectRunner;
import org.eegflow.pipeline.run.JobDestination;
import org.eegflow.pipeline.run.RunListener;
import org.eegflow.pipeline.run.Runner;
import org.eegflow.pipeline.step.Service;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Runs a recipe on files and folders.",
      "By default it starts a Kafka broker of its own for this run. --direct gives the same results with none."
    },
    footer = {
      "",
      "Examples:",
      "  eegflow run recordings/ --recipe spectrogram --out results",
      "  eegflow run a.edf --recipe spectrogram --set notch.frequencies=[50] --export npy --out results",
      "  eegflow run a.csv --fs 256 --recipe mine.yaml --direct --out results"
    })
final class RunCommand implements Callable<Integer> {
  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description = "Recordings, and folders to search for them.")
  List<Path> inputs = new ArrayList<>();

  @Mixin RecipeOptions recipe = new RecipeOptions();

  @Option(names = "--out", required = true, paramLabel = "DIR", description = "The results folder.")
  Path out = Path.of("");

  @Mixin RateOption rate = new RateOption();

  @Option(
      names = "--direct",
      description = "Use no broker. It is faster, and the results are the same.")
  boolean direct;

  @Option(names = "--force", description = "Also redo recordings whose results are up to date.")
  boolean force;

  @Mixin ClusterOptions cluster = new ClusterOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Recipe loaded = recipe.load();
    for (RecipeStep step : loaded.steps()) {
      Optional<String> decided = step.step().reviewedOption(step.options());
      require(
          decided.isEmpty(),
          "%s.review waits for a person, which run cannot; use 'eegflow serve', or turn it off and choose with --set '%s.%s=[1,4]'",
          step.name(),
          step.name(),
          decided.orElse(""));
    }
    FolderRun run = new FolderRun(inputs, loaded, out, rate.hz(), force);
    return run.execute((results, listener) -> runner(loaded, results, listener)) ? 0 : Main.FAILED;
  }

  private Runner runner(Recipe loaded, JobDestination results, RunListener listener)
      throws IOException, InterruptedException {
    if (loaded.route().stream().anyMatch(visit -> visit.service() == Service.CLEANING)) {
      FmaCheck.warning().ifPresent(warning -> System.err.println("warning: " + warning));
    }
    if (direct) {
      return new DirectRunner(new Ingestion(), results, listener);
    } else if (cluster.namesCluster()) {
      return KafkaRunner.external(cluster, loaded, results, listener);
    }
    System.err.println("starting a Kafka broker and the services for this run");
    return KafkaRunner.embedded(loaded, results, listener);
  }
}
