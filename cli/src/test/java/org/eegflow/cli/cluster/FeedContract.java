package org.eegflow.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.eegflow.avro.FeedChannel;
import org.eegflow.avro.FeedChunk;
import org.eegflow.avro.FeedEnd;
import org.eegflow.avro.FeedHeader;
import org.eegflow.avro.FeedRecord;
import org.eegflow.avro.JobStatus;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.export.Manifest;
import org.eegflow.pipeline.StepHarness;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.runtime.client.FeedClient;
import org.eegflow.runtime.client.JobTable;
import org.eegflow.schemas.SampleBytes;
import org.eegflow.schemas.Topic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The part of {@link ClusterContract} about live feeds. */
@Timeout(300)
abstract class FeedContract extends RunningServices {
  @Test
  void aFeedWithRepeatsAndAMissingChunkEqualsTheFileWithThatGap() throws Exception {
    Path file =
        edf("bed-1", Fixtures.header(4, 200, 150).edit().gaps(List.of(new Gap(16_000, 2))).build());
    float[][] rows = Fixtures.samples(file);
    FeedClient feed = feed("bed-1", FILTERED, Fixtures.header(4, 200, 0));
    for (int from = 0; from < rows[0].length; from += 400) {
      feed.skip(from == 16_000 ? 400 : 0);
      int overlap = from % 2800 == 400 ? 150 : 0;
      feed.skip(-overlap);
      feed.samples(rows, from - overlap, from + 400);
      if (from % 2000 == 0) {
        feed.skip(-400);
        feed.samples(rows, from, from + 400);
      }
    }
    feed.end("");
    JobStatus job = outside.endOfJob(feed.jobId());
    assertThat(job.getState()).as(job.getReason()).isEqualTo("done");
    assertThat(Fixtures.hashes(results(job)))
        .isEqualTo(Fixtures.direct(file, FILTERED, root.resolve("direct-bed")));
    assertThat(
            Manifest.read(results(job), "bed-1")
                .tree()
                .path("gaps")
                .get(0)
                .path("seconds")
                .asDouble())
        .isEqualTo(2);
  }

  @Test
  void aFeedThatComesBackAfterSilenceGoesOnInANewJob() throws Exception {
    Recipe recipe = Fixtures.recipe("{export: [npy], steps: [reference]}");
    float[][] rows = StepHarness.noise(2, 1000, 2);
    FeedClient feed = feed("bed-2", recipe, Fixtures.header(2, 200, 0));
    feed.samples(rows, 0, 600);
    JobStatus first = outside.endOfJob(feed.jobId());
    assertThat(outside.audit(first.getId()))
        .anyMatch(event -> event.getMessage().contains("silent for 4 s"));
    feed.samples(rows, 600, 1000);
    feed.end("");
    JobStatus second =
        Outsider.until(
            () ->
                outside.jobs.all().stream()
                    .filter(
                        job ->
                            job.getName().equals("bed-2")
                                && !job.equals(first)
                                && JobTable.isAtRest(job))
                    .findAny());
    assertThat(
            Stream.of(first, second)
                .map(job -> results(job).resolve("bed-2.npy").toFile().length() - 128))
        .containsExactly(600L * 2 * 4, 400L * 2 * 4);
  }

  @Test
  void aLateRepeatOfAnOldHeaderDoesNotCloseTheSessionAfterIt() throws Exception {
    FeedHeader header =
        FeedHeader.newBuilder()
            .setSamplingRate(200)
            .setChannels(List.of(new FeedChannel("Cz", "", "mV")))
            .setRecipe("{export: [csv], steps: []}")
            .build();
    FeedChunk chunk = new FeedChunk(0L, SampleBytes.pack(new float[][] {{2}}, 0, 1));
    for (FeedRecord record :
        List.of(
            new FeedRecord("old", header),
            new FeedRecord("new", header),
            new FeedRecord("old", header),
            new FeedRecord("new", chunk),
            new FeedRecord("new", new FeedEnd("")))) {
      outside.client.send(outside.cluster.wire().to(Topic.FEEDS, "bed-4", record));
    }
    JobStatus job =
        Outsider.until(
            () ->
                outside.jobs.all().stream()
                    .filter(one -> one.getName().equals("bed-4") && one.getState().equals("done"))
                    .findAny());
    assertThat(Files.readAllLines(results(job).resolve("bed-4.csv")).get(1)).matches("2000(\\.0)?");
  }

  @Test
  void aFeedWhoseStepFailsIsClosedAtOnceWithTheReason() throws Exception {
    FeedClient feed =
        feed(
            "bed-3",
            Fixtures.recipe("steps: [highpass: {cutoff: 1, phase: causal}]"),
            Fixtures.header(1, 200, 0));
    float[][] missing = {{1, Float.NaN}};
    JobStatus job =
        Outsider.until(
            () -> {
              feed.samples(missing, 0, 2);
              return outside.jobs.reported(feed.jobId()).filter(JobTable::isAtRest);
            });
    assertThat(job.getState() + " " + job.getReason()).contains("failed highpass:", "repair-gaps");
  }
}
