package org.eegflow.cli.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.eegflow.avro.EpochRecord;
import org.eegflow.avro.JobStatus;
import org.eegflow.avro.MetricsRecord;
import org.eegflow.avro.SpectrogramRecord;
import org.eegflow.avro.SubmissionRecord;
import org.eegflow.avro.Submit;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.export.Manifest;
import org.eegflow.formats.RecordingFinder;
import org.eegflow.formats.write.ExportFormat;
import org.eegflow.formats.write.SignalWriter;
import org.eegflow.pipeline.Scratch;
import org.eegflow.pipeline.StepHarness;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.job.Submission;
import org.eegflow.pipeline.job.Submissions;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.Recipes;
import org.eegflow.runtime.TopicSetup;
import org.eegflow.runtime.client.FeedClient;
import org.eegflow.schemas.Topic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What the services promise on any broker and registry. Tests read what a subscriber would. */
@Timeout(300)
abstract class ClusterContract extends FeedContract {
  @Test
  void aRecordingWithGapsAndARouteThatDoublesBackEqualsADirectRun() throws Exception {
    Path file =
        edf("gappy", Fixtures.header(5, 250, 200).edit().gaps(List.of(new Gap(20_000, 7))).build());
    Recipe recipe =
        Fixtures.recipe(
            "{export: [npy, edf], keep-steps: true, steps: [highpass: {cutoff: 1}, reference, select: {first: 4}, resample: {rate: 100},"
                + " epochs: {every: 20s}, band-power, "
                + WINDOWED
                + ", psd]}");
    JobStatus job = expectAsDirect(file, recipe);
    assertThat(job.getRoute())
        .containsExactly(
            "ingestion",
            "filtering",
            "referencing",
            "ingestion",
            "filtering",
            "windowing",
            "spectrogram",
            "export");
    assertThat(outside.read(Topic.SPECTROGRAMS, SpectrogramRecord.class, job.getId()))
        .hasSize(4 * (20 + 6))
        .anyMatch(
            picture ->
                picture.getLength().equals("30s")
                    && picture.getWindow() == 3
                    && picture.getOnset() == 87);
    assertThat(outside.audit(job.getId()))
        .first()
        .satisfies(
            first ->
                assertThat(first.getUser() + " " + first.getAction())
                    .isEqualTo("tester submitted"));
  }

  @Test
  void windowsCostNoTripThroughKafka() throws Exception {
    JobStatus job =
        expectAsDirect(
            edf("windowed", Fixtures.header(3, 200, 70)),
            Fixtures.recipe("steps: [highpass: {cutoff: 1}, " + WINDOWED + "]"));
    assertThat(job.getRoute()).containsExactly("ingestion", "filtering", "spectrogram", "export");
  }

  @Test
  void manyFastChannelsLongEpochsAndLongEventListsPassDefaultSizeLimits() throws Exception {
    List<Event> events =
        IntStream.range(0, 20_000)
            .mapToObj(i -> new Event(i / 2000.0, 0, "a long annotation that is number " + i))
            .toList();
    Path file = edf("dense", Fixtures.header(256, 2000, 12).edit().events(events).build());
    JobStatus job =
        expectAsDirect(
            file,
            Fixtures.recipe(
                "{export: [npy], steps: [highpass: {cutoff: 5}, flat-segments, reference, epochs: {every: 4s}]}"));
    assertThat(outside.read(Topic.EPOCHS, EpochRecord.class, job.getId()))
        .allMatch(part -> part.getParts() > 1);
    assertThat(Manifest.read(results(job), "dense").tree().path("events")).hasSize(events.size());
  }

  @Test
  void publishingTwiceMakesOneJobAndARetryRunsItAgainFromTheTopic() throws Exception {
    Path file = edf("twice", Fixtures.header(3, 200, 40));
    outside.client.upload(Fixtures.submission(file, FILTERED), false);
    Submission second = Fixtures.submission(file, FILTERED);
    outside.client.upload(second, false);
    JobStatus job = outside.endOfJob(second.job().id());
    await().atMost(Outsider.PATIENCE).until(() -> count(job, "duplicate") == 1);
    assertThat(count(job, "submitted")).isEqualTo(1);

    Map<String, String> first = Fixtures.hashes(results(job));
    Files.delete(file);
    Scratch.delete(results(job));
    assertThat(outside.endOfRun(outside.client.retry(job, "nurse")).getState()).isEqualTo("done");
    assertThat(Fixtures.hashes(results(job))).isEqualTo(first);
    assertThat(outside.audit(job.getId()))
        .anyMatch(event -> event.getMessage().equals("nurse asked for this run"));
  }

  @Test
  void aCleaningJobThatOutlastsBothTimeoutsCompletesOnceAndLiveWorkPassesIt() throws Exception {
    hold = new Hold(new CountDownLatch(1), new CountDownLatch(1));
    Path file = edf("slow", Fixtures.header(3, 200, 40));
    Submission submission = Fixtures.submission(file, CLEANED);
    outside.client.upload(submission, false);
    hold.reached().await();

    FeedClient feed =
        feed("beside-cleaning", Recipes.load("live", List.of()), Fixtures.header(3, 200, 0));
    feed.samples(StepHarness.noise(3, 2000, 1), 0, 2000);
    await()
        .atMost(Outsider.PATIENCE)
        .until(
            () ->
                outside.read(Topic.METRICS, MetricsRecord.class, feed.jobId()).stream()
                    .flatMap(batch -> batch.getValues().stream())
                    .anyMatch(value -> value.getMetric().equals("alpha")));
    // The feed is closed for silence later than either of cleaning's timeouts.
    assertThat(outside.endOfJob(feed.jobId()).getState()).isEqualTo("done");
    assertThat(outside.jobs.reported(submission.job().id()).orElseThrow().getState())
        .isEqualTo("running");

    hold.released().countDown();
    JobStatus job = outside.endOfRun(submission.job().runId());
    assertThat(Fixtures.hashes(results(job)))
        .isEqualTo(Fixtures.direct(file, CLEANED, root.resolve("direct-slow")));
    assertThat(List.of(count(job, "step-finished"), count(job, "ended"))).containsExactly(1L, 1L);
  }

  @Test
  void aCancelledJobFailsWithItsReasonAndWritesNoResults() throws Exception {
    hold = new Hold(new CountDownLatch(1), new CountDownLatch(1));
    Submission submission =
        Fixtures.submission(edf("unwanted", Fixtures.header(3, 200, 40)), CLEANED);
    outside.client.upload(submission, false);
    hold.reached().await();
    outside.client.cancel(
        Outsider.until(() -> outside.jobs.ofRun(submission.job().runId())), "nurse");
    outside.jobs.catchUp();
    await()
        .pollDelay(Duration.ofSeconds(1))
        .until(() -> outside.jobs.cancellation(submission.job().runId()).isPresent());
    hold.released().countDown();
    JobStatus job = outside.endOfRun(submission.job().runId());
    assertThat(job.getState() + ": " + job.getReason()).isEqualTo("failed: cancelled by nurse");
    assertThat(results(job).resolve("unwanted.npy")).doesNotExist();
  }

  @Test
  void pathsAreOpenedOnlyUnderAllowedRootsThroughLinksAndSidecarsToo() throws Exception {
    Header header = Fixtures.header(3, 200, 40);
    Path allowed = root.resolve("allowed");
    Path secret = edf("secret", header);
    assertThat(byPath(Fixtures.edf(allowed, "fine", header)).getState()).isEqualTo("done");
    Path withSidecar = Fixtures.edf(allowed, "sub-1_task-a_eeg", header);
    Files.createSymbolicLink(
        allowed.resolve("sub-1_task-a_events.tsv"),
        Files.writeString(root.resolve("table.tsv"), "onset\tduration\n1\t0\n"));
    for (Path file :
        List.of(
            secret,
            allowed.resolve("../in/secret.edf"),
            Files.createSymbolicLink(allowed.resolve("link.edf"), secret),
            withSidecar)) {
      JobStatus job = byPath(file);
      assertThat(job.getState()).isEqualTo("failed");
      assertThat(job.getReason()).contains("not a file under a root");
    }
  }

  @Test
  void aWrongSubmissionEndsAsAFailedJobThatSaysWhy() throws Exception {
    String runId = Job.randomId();
    Submit submit =
        Submit.newBuilder().setFile("../x.edf").setName("../../up").setRecipe("spectrogam").build();
    outside.client.send(
        outside
            .cluster
            .wire()
            .to(Topic.SUBMISSIONS, "x", new SubmissionRecord(runId, "lab", submit)));
    JobStatus job = outside.endOfRun(runId);
    assertThat(job.getReason()).contains("did you mean 'spectrogram'");
    assertThat(results(job).resolve(job.getName()).resolve("audit.jsonl").normalize())
        .exists()
        .startsWith(results(job));
  }

  @Test
  void oddRecipesAndAFileThatUpsetsItsReaderEachEndTheirOwnJob() throws Exception {
    Path file = edf("odd", Fixtures.header(2, 200, 10));
    Recipe quoted =
        Fixtures.recipe(
            "{name: \"a \\u201cb\\u201d \\U0001F600\", export: [npy], steps: [reference]}");
    assertThat(expectAsDirect(file, quoted).getRecipe()).isEqualTo("a \u201cb\u201d \ud83d\ude00");

    String runId = Job.randomId();
    String typos =
        IntStream.range(0, 12_000)
            .mapToObj(i -> "k" + i + ": 1")
            .collect(joining(", ", "{steps: [], ", "}"));
    Submit submit = Submit.newBuilder().setFile("typos.edf").setRecipe(typos).build();
    outside.client.send(
        outside
            .cluster
            .wire()
            .to(Topic.SUBMISSIONS, "x", new SubmissionRecord(runId, "lab", submit)));
    assertThat(outside.endOfRun(runId).getReason()).contains("12000 errors");

    // One record, in which the two channels have 60,000 samples and 1.
    byte[] edf =
        Arrays.copyOf(
            Files.readAllBytes(edf("uneven", Fixtures.header(2, 200, 1))), 1024 + 120_004);
    Arrays.fill(edf, 1024, edf.length, (byte) 0);
    System.arraycopy("1       30      ".getBytes(UTF_8), 0, edf, 236, 16);
    System.arraycopy("60000   1       1       ".getBytes(UTF_8), 0, edf, 256 + 3 * 216, 24);
    assertThat(outside.publish(Files.write(file, edf), FILTERED).getReason())
        .contains("cannot resample");
  }

  @Test
  void unreadableRecordsBecomeDeadLettersWithNoContentAndWorkGoesOn() throws Exception {
    for (String topic : outside.inputTopics()) {
      outside.poison(topic, "Patient-Marker", "Patient-Marker");
    }
    outside.expectDeadLetters(outside.inputTopics(), 1, "Patient-Marker");
    expectAsDirect(edf("after-garbage", Fixtures.header(3, 200, 40)), FILTERED);
  }

  @Test
  void patientFieldsReachNoTopicAfterIngestion() throws Exception {
    Path file = edf("private", Fixtures.header(3, 200, 40));
    byte[] bytes = Files.readAllBytes(file);
    System.arraycopy("P-77 F 02-MAY-1951 Zorgle_Marker".getBytes(UTF_8), 0, bytes, 8, 32);
    assertThat(outside.publish(Files.write(file, bytes), FILTERED).getState()).isEqualTo("done");
    for (String topic : TopicSetup.all(outside.cluster.topics()).keySet()) {
      boolean found =
          outside.raw(topic).stream()
              .anyMatch(
                  record ->
                      record.value() != null
                          && new String(record.value(), StandardCharsets.ISO_8859_1)
                              .contains("Zorgle"));
      assertThat(found).as(topic).isEqualTo(topic.endsWith("submissions"));
    }
  }

  @Test
  void aStudyPublishedAsOneBatchGetsItsFigures() throws Exception {
    for (String subject : List.of("s-01", "s-02")) {
      Path folder = Files.createDirectories(root.resolve("study").resolve(subject));
      try (SignalWriter csv =
          ExportFormat.CSV.open(folder, "EEG", StepHarness.header(256, 50_000, "Cz", "A1", "A2"))) {
        csv.write(StepHarness.noise(3, 50_000, subject.hashCode()), 50_000);
        csv.finish();
      }
      Files.writeString(
          folder.resolve("IGT.csv"),
          IntStream.rangeClosed(1, 200)
              .mapToObj(
                  i ->
                      i
                          + ","
                          + (1000 + 200 * i)
                          + ",A,0,0,"
                          + (subject.equals("s-01") ? 1000 : 3000))
              .collect(joining("\n", "iteration,EEG sample,decision,win,lose,balance\n", "\n")));
    }
    Submissions study =
        new Submissions(
            RecordingFinder.find(List.of(root.resolve("study"))).recordings(),
            Recipes.load("igt", List.of()),
            "tester",
            Double.NaN);
    String batch = "";
    for (Submissions.Entry entry : study.entries()) {
      Submission submission = study.submission(entry);
      outside.client.upload(submission, false);
      batch = outside.endOfRun(submission.job().runId()).getBatchId();
    }
    assertThat(
            Files.readAllLines(root.resolve("results/batches/" + batch + "/study/balance.csv"))
                .get(1))
        .startsWith("1,2000");
  }
}
