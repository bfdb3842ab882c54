package org.eegflow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.eegflow.cli.ConsoleCluster.PATIENCE;
import static org.eegflow.cli.ConsoleCluster.expect;
import static org.eegflow.cli.ConsoleTest.cluster;
import static org.eegflow.cli.ConsoleTest.error;
import static org.eegflow.cli.ConsoleTest.recording;
import static org.eegflow.cli.ConsoleTest.root;
import static org.eegflow.cli.ConsoleTest.submit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eegflow.cli.cluster.Fixtures;
import org.eegflow.export.AuditTrail;
import org.eegflow.pipeline.Scratch;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.runtime.client.ReviewClient;
import org.junit.jupiter.api.Test;

/** Jobs that wait for a person. {@link ConsoleTest} runs them. */
abstract class ConsoleReviewCases {
  @Test
  void aJobWaitsTwiceOutlastsARestartAndTakesOnlyTheFirstDecision() throws Exception {
    String recipe =
        "{export: [npy], keep-steps: true, steps: [reference, flat-segments, eog: {%s}, highpass: {cutoff: 1}, ica: {%s}, quality, lowpass: {cutoff: 40}]}";
    String id = submit("twice.edf", recipe.formatted("review: true", "review: true"));
    String review = "/api/jobs/" + id + "/review";
    cluster.awaitState(id, "awaiting-review", "eog proposes to remove 1 of 6");
    String first = cluster.json(review).path("run").asText();

    cluster.restart();
    assertThat(cluster.jobsCommand(0, "review", "twice"))
        .containsPattern("1 +eye +[\\d.]+ % +remove")
        .containsPattern("6 .* keep");
    assertThat(cluster.jobsCommand(2, "review", "twice", "--remove", "7"))
        .contains("numbered from 1 to 6");
    assertThat(cluster.jobsCommand(0, "review", "twice", "--accept", "--wait"))
        .contains("remove 1, as proposed", "awaiting-review: ica proposes");
    cluster.awaitState(id, "awaiting-review", "ica");
    assertThat(error(409, cluster.post(review, decision(first, "[2]"))))
        .contains("changes nothing", "later review");
    String second = cluster.json(review).path("run").asText();
    expect(200, cluster.post(review, decision(second, "[4, 2]")));
    assertThat(error(409, cluster.post(review, decision(second, "[5]"))))
        .contains("changes nothing");
    cluster.awaitState(id, "done", "");

    Path results = cluster.results.resolve(id);
    Path direct = root.resolve("direct-twice");
    assertThat(Fixtures.hashes(results))
        .isEqualTo(
            Fixtures.direct(
                Files.copy(recording, root.resolve("twice.edf")),
                Fixtures.recipe(recipe.formatted("reject: [1]", "reject: [2, 4]")),
                direct));
    List<String> actions = actions(results.resolve("twice"));
    assertThat(actions)
        .filteredOn(action -> action.startsWith("review"))
        .containsExactly("review-requested", "reviewed", "review-requested", "reviewed");
    assertThat(actions)
        .filteredOn(action -> !action.startsWith("review"))
        .isEqualTo(actions(direct.resolve("twice")));
    assertThat(Files.readAllLines(results.resolve("twice/audit.jsonl")))
        .anyMatch(
            line ->
                line.matches(
                    ".*\"user\":\"ward-3\",\"stepNumber\":5.*\"reviewed\".*\"components\":\"2,4\".*"));
    await().atMost(PATIENCE).until(() -> !Files.exists(results.resolve(".review")));
  }

  @Test
  void cancellingAWaitingJobFailsItAndARetryAsksAgain() throws Exception {
    String id = submit("unwanted.edf", "{steps: [eog: {review: true}]}");
    cluster.awaitState(id, "awaiting-review", "eog");
    String held =
        ReviewClient.resumedRunId(cluster.json("/api/jobs/" + id + "/review").path("run").asText());
    assertThat(cluster.results.resolve(id + "/.review/" + held + "/proposal.json")).exists();
    error(404, cluster.get("/api/jobs/" + id + "/files/.review/" + held + "/proposal.json"));

    expect(202, cluster.post("/api/jobs/" + id + "/cancel", ""));
    cluster.awaitState(id, "failed", "cancelled by ward-3");
    assertThat(AuditTrail.lastRun(cluster.results.resolve(id + "/unwanted")).outcome())
        .isEqualTo(Outcome.failed("cancelled by ward-3"));
    assertThat(error(409, cluster.post("/api/jobs/" + id + "/cancel", "")))
        .contains("already failed");

    expect(202, cluster.post("/api/jobs/" + id + "/retry", ""));
    cluster.awaitState(id, "awaiting-review", "eog");
    Scratch.delete(cluster.results.resolve(id));
    assertThat(cluster.jobsCommand(2, "review", id, "--accept"))
        .contains("missing from the results folder");
    assertThat(cluster.jobsCommand(0, "cancel", id, "--wait")).contains("failed: cancelled by");
  }

  @Test
  void runRefusesARecipeThatWouldWait() {
    Path out = root.resolve("never");
    assertThat(
            ConsoleCluster.command(
                2,
                "run",
                recording.toString(),
                "--recipe",
                "resting-state",
                "--set",
                "ica.review=true",
                "--out",
                out.toString()))
        .contains("eegflow serve", "ica.reject");
    assertThat(out).doesNotExist();
  }

  private static String decision(String run, String components) {
    return "{\"run\": \"" + run + "\", \"remove\": " + components + "}";
  }

  private static List<String> actions(Path folder) throws IOException {
    return AuditTrail.lastRun(folder).events().stream().map(AuditEvent::action).toList();
  }
}
