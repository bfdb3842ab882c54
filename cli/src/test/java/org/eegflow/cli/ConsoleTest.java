package org.eegflow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.eegflow.cli.ConsoleCluster.PATIENCE;
import static org.eegflow.cli.ConsoleCluster.expect;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.eegflow.avro.JobStatus;
import org.eegflow.cli.ConsoleCluster.Field;
import org.eegflow.cli.cluster.Child;
import org.eegflow.cli.cluster.Fixtures;
import org.eegflow.cli.cluster.Outsider;
import org.eegflow.dsp.SimulatedEeg;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.export.AuditTrail;
import org.eegflow.export.Manifest;
import org.eegflow.formats.write.ExportFormat;
import org.eegflow.formats.write.SignalWriter;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.Scratch;
import org.eegflow.pipeline.StepHarness;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.recipe.Recipes;
import org.eegflow.runtime.client.FeedClient;
import org.eegflow.runtime.client.ReviewClient;
import org.eegflow.schemas.Topic;
import org.eegflow.web.Browser;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The API, the pages and reviews, on a real broker. */
@Timeout(400)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ConsoleTest {
  private static final String PICTURES =
      "windows: {lengths: [20s], align: start}, spectrogram: {size: 32}";
  private static final String MARKUP = "<img src=x onerror=document.title='broken'>";
  private static final String RIGHT = "\uE014";
  private static final String CONTROL_ENTER = "\uE009\uE007";

  @TempDir static Path root;
  private static ConsoleCluster cluster;
  private static Path recording;
  private static Browser browser;

  @BeforeAll
  static void start() throws Exception {
    SimulatedEeg eeg = new SimulatedEeg(SimulatedEeg.CAP, 128, 60).withBlinks();
    Header header =
        eeg.header
            .edit()
            .events(List.of(new Event(1, 0, MARKUP)))
            .gaps(List.of(new Gap(5120, 3)))
            .build();
    try (SignalWriter writer = ExportFormat.EDF.open(root, "s01", header)) {
      writer.write(eeg.rows, eeg.rows[0].length);
      writer.finish();
    }
    recording = root.resolve("s01.edf");
    cluster = new ConsoleCluster(root);
  }

  @AfterAll
  static void stop() throws IOException {
    try (ConsoleCluster closing = cluster) {
      if (browser != null) {
        browser.close();
      }
    }
  }

  @Test
  void inABrowserARecordingIsUploadedReviewedByKeyboardAndFollowedToItsResult() throws Exception {
    String recipe = "{export: [npy], steps: [highpass: {cutoff: 1}, ica: {%s}, " + PICTURES + "]}";
    open("/", "#upload");
    browser.type("[name=file]", recording.toString());
    assertThat(browser.texts("[name=recipe] option")).isEqualTo(Recipes.BUILT_IN);
    browser.click("#upload summary");
    browser.type(
        "[name=own-recipe]",
        Files.writeString(root.resolve("mine.yaml"), recipe.formatted("review: true")).toString());
    browser.click("#upload .primary");
    awaitText("#upload .notice", "Submitted 1 recording");
    browser.type("[type=search]", "s01");
    click("#jobs .to-review");
    awaitText("#tally", "Removing 1 ");
    String id = browser.run("return location.hash.split('/')[2]").asText();
    String curves =
        "return [...document.querySelectorAll('#effect .curve.' + arguments[0])].map(e => e.getAttribute('d')).join()";
    assertThat(browser.run(curves, "processed")).isNotEqualTo(browser.run(curves, "before"));

    browser.type(":focus", RIGHT + RIGHT + " ");
    awaitText("#tally", "Removing 1, 3 ");
    browser.type(":focus", CONTROL_ENTER);
    awaitText("#verdict", "Done");
    click("#audit button");
    awaitText("#audit tr", "ward-3 chose to remove 1, 3, in place of 1");
    click("#pictures .gallery a");
    await()
        .atMost(PATIENCE)
        .until(
            () ->
                browser
                        .run("return document.querySelector('dialog[open] img').naturalWidth")
                        .asInt()
                    == 32);
    assertThat(browser.errors()).isEmpty();

    Path results = cluster.results.resolve(id);
    assertThat(Fixtures.hashes(results))
        .isEqualTo(
            Fixtures.direct(
                recording,
                Fixtures.recipe(recipe.formatted("reject: [1, 3]")),
                root.resolve("direct-ica")));
    assertThat(Manifest.read(results, "s01").tree().path("recipe"))
        .isEqualTo(Manifest.read(root.resolve("direct-ica"), "s01").tree().path("recipe"));
    assertThat(AuditTrail.lastRun(results.resolve("s01")).all("ica-fitted")).hasSize(1);

    open("/api/jobs/" + id + "/report", "#timeline");
    awaitText("#components-ica .lead", "2 of ");
    awaitText("#timeline title", MARKUP);
    assertThat(browser.run("return document.title").asText()).startsWith("s01");
  }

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
  void aSecondGatewayRunsAloneAndShowsTheSameJobs() throws Exception {
    String id = submit("shared.edf", "{steps: [reference]}");
    int port = Child.freePorts().next();
    Map<String, String> environment =
        Map.of("EEGFLOW_BOOTSTRAP", cluster.bootstrap, "EEGFLOW_REGISTRY", cluster.registry);
    try (Child gateway =
        new Child(
            root.resolve("gateway.log"),
            environment,
            Main.class,
            "service",
            "gateway",
            "--port",
            port,
            "--results",
            cluster.results)) {
      cluster.awaitState(id, "done", "");
      Outsider.until(() -> Child.get(port, "/health/ready"));
      assertThat(Child.get(port, "/api/jobs/" + id + "/report").orElseThrow())
          .contains("shared.edf");
      gateway.signal("TERM");
      assertThat(gateway.exitStatus()).isZero();
    }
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

  @Test
  void oneUploadMakesAJobForEachRecordingAndDownloadsStayInsideAndAreAudited() throws Exception {
    Field recipe =
        Field.of("recipe", "{export: [npy], steps: [band-power: {every: 10s}, " + PICTURES + "]}");
    Field[] fields = {
      Field.file("50% a+ü/EEG.edf", recording),
      Field.file("b/EEG.edf", recording),
      new Field("file", "notes.docx", new byte[3]),
      recipe
    };
    JsonNode sent = expect(202, cluster.upload(fields));
    assertThat(sent.findValuesAsText("name")).containsExactly("50% a+ü_EEG", "b_EEG");
    assertThat(sent.path("passedOver").toString()).contains("notes.docx");
    assertThat(expect(202, cluster.upload(fields)).findValuesAsText("new")).containsOnly("false");
    String id = sent.path("id").asText();
    String job = "/api/jobs/" + id;
    cluster.awaitState(id, "done", "");

    Path results = cluster.results.resolve(id);
    assertThat(cluster.get(job + "/files/50%25%20a+%C3%BC_EEG.npy").body())
        .isEqualTo(Files.readAllBytes(results.resolve("50% a+ü_EEG.npy")));
    assertThat(cluster.json(job + "/images?length=20s&channel=Cz").findValuesAsText("window"))
        .containsExactly("1", "2", "3");
    assertThat(cluster.json(job + "/metrics?metric=alpha&limit=2"))
        .hasSize(2)
        .allMatch(value -> value.path("value").asDouble() > 0);
    assertThat(cluster.json(job + "/audit"))
        .anyMatch(
            event ->
                event.path("user").asText().equals("ward-3")
                    && event.path("message").asText().equals("ward-3 read 50% a+ü_EEG.npy"))
        .filteredOn(event -> event.path("action").asText().equals("submitted"))
        .hasSize(1);

    Path outside = Files.writeString(root.resolve("outside.txt"), "not a result");
    Files.createSymbolicLink(results.resolve("link.txt"), outside);
    Files.createSymbolicLink(results.resolve("up"), root);
    for (String path :
        List.of(
            "../../outside.txt",
            "..%2F..%2Foutside.txt",
            "%2e%2e/%2e%2e/outside.txt",
            "%252e%252e/%252e%252e/outside.txt",
            outside.toString(),
            "link.txt",
            "up/outside.txt")) {
      assertThat(cluster.get(job + "/files/" + path).statusCode()).as(path).isIn(400, 404);
    }
    List<String> zipped = new ArrayList<>();
    try (ZipInputStream zip =
        new ZipInputStream(new ByteArrayInputStream(cluster.get(job + "/archive").body()))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        zipped.add(entry.getName());
      }
    }
    assertThat(zipped)
        .containsAll(Manifest.read(results, "50% a+ü_EEG").outputs().keySet())
        .noneMatch(name -> name.matches("link.*|up/.*"));
  }

  @Test
  void aWrongUploadIsRefusedWithItsCauseAndLeavesNothing() throws Exception {
    Field file = Field.file("refused.edf", recording);
    Field recipe = Field.of("recipe", "spectrogram");
    Path positions = Files.writeString(root.resolve("places.tsv"), "name\tx\ty\tz\n");
    assertThat(error(400, cluster.upload(file))).contains("'recipe'");
    assertThat(error(400, cluster.upload(recipe))).contains("'file'");
    assertThat(error(400, cluster.upload(file, recipe, Field.of("set", "notch.freq=50"))))
        .contains("frequencies");
    assertThat(error(400, cluster.upload(file, recipe, Field.of("fs", "-1")))).contains("fs must");
    assertThat(error(400, cluster.upload(file, file, recipe))).contains("two files");
    assertThat(error(400, cluster.upload(Field.file("../refused.edf", recording), recipe)))
        .contains("cannot be a file's name");
    assertThat(error(400, cluster.upload(new Field("file", "refused.docx", new byte[3]), recipe)))
        .contains("no recording", "refused.docx");
    assertThat(
            error(
                400,
                cluster.upload(file, recipe, Field.of("set", "select.positions=" + positions))))
        .contains("outside the upload");
    assertThat(
            error(
                413,
                cluster.upload(
                    recipe,
                    new Field("file", "refused.edf", new byte[ConsoleCluster.UPLOAD_BYTES + 1]))))
        .contains("4 MiB");
    assertThat(error(415, cluster.post("/api/jobs", "{}"))).contains("multipart");
    assertThat(cluster.json("/api/jobs?q=refused")).isEmpty();
    assertThat(root.resolve("scratch")).isDirectoryNotContaining("regex:.*/upload\\d+");
  }

  @Test
  void aFeedHasATileInWhichMarkupStaysTextAndItsTracesAreNotKept() throws Exception {
    Header header = StepHarness.header(200, 0, "Cz", "<b>x</b>");
    open("/#/live", "h1");
    FeedClient feed =
        new FeedClient(
            cluster.outside.cluster,
            cluster.outside.client,
            "bed",
            header,
            Recipes.load("live", List.of()),
            MARKUP);
    await()
        .atMost(PATIENCE)
        .pollInterval(Duration.ofMillis(500))
        .until(
            () -> {
              feed.samples(StepHarness.noise(2, 600, 1), 0, 600);
              return browser.texts(".tile .curve").size() == 2
                  && String.join(" ", browser.texts(".tile .bands")).contains("alpha");
            });
    awaitText(".chips .badge", "<b>x</b>");
    click(".tile h2 a");
    awaitText("#audit td", MARKUP + " submitted a live feed");
    awaitText("#audit td", "ward-3 read the live view");
    assertThat(browser.texts("main img, main b")).isEmpty();
    assertThat(browser.errors()).isEmpty();

    feed.end("the test is over");
    awaitText("#verdict", "Done");
    assertThat(cluster.results.resolve(feed.jobId() + "/bed"))
        .isDirectoryNotContaining("glob:**/.live");
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void tenThousandJobsArePagedSearchedAndCounted() throws Exception {
    try (KafkaProducer<String, byte[]> producer = cluster.outside.cluster.producer(Map.of())) {
      for (int i = 0; i < 10_000; i++) {
        Instant time = Instant.ofEpochSecond(i);
        JobStatus job =
            new JobStatus(
                "bulk" + i,
                "run" + i,
                "night-" + i,
                i % 10 == 0 ? "failed" : "done",
                "",
                "bulk",
                "tester",
                time,
                time,
                false,
                List.of(),
                0,
                1.0,
                "",
                null);
        Future<?> unused =
            producer.send(
                cluster.outside.cluster.wire().to(Topic.JOBS, job.getId(), job).toRecord());
      }
    }
    await().atMost(PATIENCE).until(() -> cluster.json("/api/jobs?q=bulk").size() == 10_000);
    HttpResponse<byte[]> page =
        cluster.get("/api/jobs?q=NIGHT&state=failed&order=newest&offset=1&limit=2");
    assertThat(expect(200, page).findValuesAsText("name"))
        .containsExactly("night-9980", "night-9970");
    assertThat(page.headers().firstValue("X-Total-Count")).contains("1000");
    assertThat(cluster.json("/api/states?q=bulk").path("done").asInt()).isEqualTo(9000);
    assertThat(cluster.json("/api/jobs?limit=1").get(0))
        .isEqualTo(Json.read(cluster.jobsCommand(0, "list", "bulk0", "--json")).get(0));
  }

  /** Opens a page, and signs in first if the browser is new. */
  private static void open(String path, String selector) throws IOException {
    if (browser == null) {
      browser = Browser.start();
      browser.open(cluster.address("/"));
      awaitText("#sign-in", "Sign in");
      browser.type("[name=token]", ConsoleCluster.TOKEN + "\n");
      awaitText("#user", "ward-3");
    }
    browser.open(URI.create("about:blank"));
    browser.errors();
    browser.open(cluster.address(path));
    awaitText(selector, "");
  }

  private static void awaitText(String selector, String text) {
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                assertThat(browser.texts(selector))
                    .as(browser.texts("main").toString())
                    .anyMatch(found -> found.contains(text)));
  }

  /** A page may draw an element anew just as it is clicked. */
  private static void click(String selector) {
    await()
        .atMost(PATIENCE)
        .ignoreException(IOException.class)
        .untilAsserted(() -> browser.click(selector));
  }

  private static String submit(String name, String recipe) throws Exception {
    return expect(202, cluster.upload(Field.file(name, recording), Field.of("recipe", recipe)))
        .path("id")
        .asText();
  }

  private static String decision(String run, String components) {
    return "{\"run\": \"" + run + "\", \"remove\": " + components + "}";
  }

  private static String error(int status, HttpResponse<byte[]> response) throws IOException {
    return expect(status, response).path("error").asText();
  }

  private static List<String> actions(Path folder) throws IOException {
    return AuditTrail.lastRun(folder).events().stream().map(AuditEvent::action).toList();
  }
}
