package org.eegflow.cli.client;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.eegflow.cli.ClusterOptions;
import org.eegflow.cli.Inputs;
import org.eegflow.cli.Main;
import org.eegflow.cli.RateOption;
import org.eegflow.cli.RecipeOptions;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.Recordings;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.ingestion.ChunkReader;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.client.FeedClient;
import org.eegflow.runtime.client.JobClient;
import org.eegflow.runtime.client.JobTable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code feed} command. */
@Command(
    description = "Replays a file as a live feed. The recipe is live unless another is given.",
    footer = {"", "Example:", "  eegflow feed night.edf --speed 10 --name bed-4"})
public final class FeedCommand implements Callable<Integer> {
  private static final double CHUNKS_PER_SECOND = 4;

  @Parameters(paramLabel = "FILE", description = "The recording to replay.")
  private Path file = Path.of("");

  @Option(
      names = "--speed",
      paramLabel = "N",
      description = "How many times faster than real time (default 1); 0 for no waiting.")
  private double speed = 1;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "The feed's name. By default the file's stem.")
  private @Nullable String name;

  @Option(names = "--wait", description = "After the last sample, wait until the job has ended.")
  private boolean waits;

  @Mixin private RecipeOptions recipe = new RecipeOptions("live");
  @Mixin private RateOption rate = new RateOption();
  @Mixin private ClusterOptions cluster = new ClusterOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    require(speed >= 0 && Double.isFinite(speed), "--speed must be 0 or more, got %s", speed);
    require(Files.exists(file), "%s: no such file", file);
    Recipe loaded = recipe.load();
    String stem = FileNames.stem(file);
    Cluster target = cluster.cluster();
    try (RecordingFile opened = Recordings.open(file, new ReadOptions(rate.hz()))) {
      Inputs.warnings(opened)
          .forEach(
              warning -> System.err.println(Lines.oneLine("warning: " + file + ": " + warning)));
      require(
          opened.recordings().size() == 1,
          "%s holds several recordings; take one out with 'eegflow convert --recording N'",
          file);
      Recording recording = opened.recordings().get(0);
      Header header = recording.info().header();
      require(!header.channels().isEmpty() && header.samples() > 0, "%s holds no samples", file);
      if (!header.badChannels().isEmpty() || !header.badSegments().isEmpty()) {
        System.err.println(
            Lines.oneLine(
                "warning: "
                    + file
                    + ": a feed has no place for the bad channels and stretches that it marks; leave bad channels out with --set select.exclude=LIST"));
      }
      require(header.hasRate(), "%s states no sampling rate; give it with --fs HZ", file);
      try (JobTable jobs = JobTable.open(target);
          JobClient client = new JobClient(target);
          ChunkReader reader = new ChunkReader(recording, header)) {
        String feedName = Objects.requireNonNullElse(name, stem);
        FeedClient feed = new FeedClient(target, client, feedName, header, loaded, Inputs.user());
        System.out.println(feed.jobId() + "  " + Lines.oneLine(feedName) + "  live");
        BooleanSupplier cancelled =
            () ->
                jobs.reported(feed.jobId())
                    .flatMap(job -> jobs.cancellation(job.getRunId()))
                    .isPresent();
        replay(reader, feed, header.rateHz(), cancelled);
        feed.end("");
        return !(waits || cancelled.getAsBoolean())
                || Waiting.forAll(
                    List.of(() -> jobs.reported(feed.jobId()).filter(JobTable::isAtRest)))
            ? 0
            : Main.FAILED;
      }
    }
  }

  private void replay(ChunkReader reader, FeedClient feed, double rateHz, BooleanSupplier cancelled)
      throws IOException, InterruptedException {
    long startNanos = System.nanoTime();
    double perSecond = speed == 0 ? Double.POSITIVE_INFINITY : speed * rateHz;
    for (Message message = reader.next(); message != null; message = reader.next()) {
      if (message instanceof Message.Break pause) {
        // The pause is not waited out, since the feed would be closed for its silence.
        feed.skip(Math.max(1, Math.round(pause.gap().seconds() * rateHz)));
      } else if (message instanceof Chunk chunk) {
        int length = (int) Math.max(1, Math.min(chunk.length(), perSecond / CHUNKS_PER_SECOND));
        for (int from = 0; from < chunk.length(); from += length) {
          int to = Math.min(chunk.length(), from + length);
          long dueNanos = startNanos + (long) (1e9 * (chunk.start() + to) / perSecond);
          TimeUnit.NANOSECONDS.sleep(dueNanos - System.nanoTime());
          if (cancelled.getAsBoolean()) {
            return;
          }
          feed.samples(chunk.rows(), from, to);
        }
      }
    }
  }
}
