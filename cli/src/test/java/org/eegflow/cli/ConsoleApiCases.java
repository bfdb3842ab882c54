package org.eegflow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.eegflow.cli.ConsoleCluster.PATIENCE;
import static org.eegflow.cli.ConsoleCluster.expect;
import static org.eegflow.cli.ConsoleTest.PICTURES;
import static org.eegflow.cli.ConsoleTest.cluster;
import static org.eegflow.cli.ConsoleTest.error;
import static org.eegflow.cli.ConsoleTest.recording;
import static org.eegflow.cli.ConsoleTest.root;
import static org.eegflow.cli.ConsoleTest.submit;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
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
import org.eegflow.export.Manifest;
import org.eegflow.pipeline.Json;
import org.eegflow.schemas.Topic;
import org.junit.jupiter.api.Test;

/** Uploads, downloads and lists of jobs. {@link ConsoleTest} runs them. */
abstract class ConsoleApiCases {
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
  void anUploadedMffFolderIsOneRecording() throws Exception {
    Path mff = Fixtures.mff(root.resolve("folders"), "net");
    List<Field> fields = new ArrayList<>(List.of(Field.of("recipe", "{export: [npy], steps: []}")));
    for (String name : mff.toFile().list()) {
      fields.add(Field.file("net.mff/" + name, mff.resolve(name)));
    }
    JsonNode sent = expect(202, cluster.upload(fields.toArray(Field[]::new)));
    assertThat(sent.findValuesAsText("name")).containsExactly("net");
    cluster.awaitState(sent.path("id").asText(), "done", "");
    assertThat(Fixtures.hashes(cluster.results.resolve(sent.path("id").asText())))
        .isEqualTo(
            Fixtures.direct(
                mff, Fixtures.recipe("{export: [npy], steps: []}"), root.resolve("direct-mff")));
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
    HttpResponse<byte[]> unread = cluster.post("/api/jobs", "{}");
    assertThat(error(415, unread)).contains("multipart");
    assertThat(unread.headers().firstValue("Connection")).contains("close");
    assertThat(cluster.json("/api/jobs?q=refused")).isEmpty();
    assertThat(root.resolve("scratch")).isDirectoryNotContaining("regex:.*/upload\\d+");
  }

  @Test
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
}
