package org.eegflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.eegflow.cli.cluster.Outsider;
import org.eegflow.cli.embedded.EmbeddedBroker;
import org.eegflow.cli.embedded.EmbeddedRegistry;
import org.eegflow.export.ResultsFolder;
import org.eegflow.gateway.Gateway;
import org.eegflow.gateway.Tokens;
import org.eegflow.ingestion.Ingestion;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.Scratch;
import org.eegflow.pipeline.step.Service;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.Services;
import org.eegflow.runtime.TopicSetup;
import org.eegflow.runtime.host.Telemetry;
import org.eegflow.runtime.intake.AllowedRoots;
import org.eegflow.runtime.observe.Health;
import org.eegflow.runtime.observe.Meters;
import org.eegflow.runtime.results.ExportSession;

/** A real broker, every service and the gateway in the test's JVM, and a client of the API. */
final class ConsoleCluster implements AutoCloseable {
  static final String TOKEN = "ward-3-0123456789abcdef";
  static final int UPLOAD_BYTES = 4 << 20;
  static final Duration PATIENCE = Duration.ofMinutes(3);

  final Path results;
  final Outsider outside;
  final String bootstrap;
  final String registry;
  private final Path root;
  private final Closer closer = new Closer();
  private final Closer running = new Closer();

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private int port;

  /** A field of a form. A file has a name. */
  record Field(String name, String file, byte[] content) {
    static Field of(String name, String text) {
      return new Field(name, "", text.getBytes(UTF_8));
    }

    static Field file(String name, Path file) throws IOException {
      return new Field("file", name, Files.readAllBytes(file));
    }
  }

  ConsoleCluster(Path root) throws Exception {
    this.root = root;
    results = Files.createDirectory(root.resolve("results"));
    bootstrap = closer.add(new EmbeddedBroker(root.resolve("kafka"), 0, Map.of())).bootstrap();
    registry = closer.add(EmbeddedRegistry.inMemory(0)).url();
    Cluster cluster = cluster();
    try (Admin admin = cluster.admin()) {
      TopicSetup.ensure(admin, TopicSetup.all(cluster.topics()), 2, true);
    }
    outside = closer.add(new Outsider(cluster));
    closer.add(running);
    start();
  }

  /** Stops the services and the gateway, throws away their scratch, and starts new ones. */
  void restart() throws IOException {
    running.close();
    Scratch.delete(root.resolve("scratch"));
    start();
  }

  URI address(String path) {
    return URI.create("http://127.0.0.1:" + port + path);
  }

  HttpResponse<byte[]> get(String path) throws Exception {
    return send(HttpRequest.newBuilder(address(path)));
  }

  JsonNode json(String path) throws Exception {
    return expect(200, get(path));
  }

  HttpResponse<byte[]> post(String path, String body) throws Exception {
    return send(
        HttpRequest.newBuilder(address(path)).POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  /** The length is not announced, as when a client streams. */
  HttpResponse<byte[]> upload(Field... fields) throws Exception {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    for (Field field : fields) {
      String file = field.file().isEmpty() ? "" : "; filename=\"" + field.file() + "\"";
      body.writeBytes(
          ("--eegflow-test\r\nContent-Disposition: form-data; name=\""
                  + field.name()
                  + "\""
                  + file
                  + "\r\n\r\n")
              .getBytes(UTF_8));
      body.writeBytes(field.content());
      body.writeBytes("\r\n".getBytes(UTF_8));
    }
    body.writeBytes("--eegflow-test--\r\n".getBytes(UTF_8));
    return send(
        HttpRequest.newBuilder(address("/api/jobs"))
            .header("Content-Type", "multipart/form-data; boundary=eegflow-test")
            .POST(
                HttpRequest.BodyPublishers.ofInputStream(
                    () -> new ByteArrayInputStream(body.toByteArray()))));
  }

  static JsonNode expect(int status, HttpResponse<byte[]> response) throws IOException {
    String body = new String(response.body(), UTF_8);
    assertThat(response.statusCode()).as(body).isEqualTo(status);
    return Json.read(body);
  }

  /** Waits until the API gives a job a state, with a reason that starts so. */
  void awaitState(String id, String state, String reason) {
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () -> {
              JsonNode job = json("/api/jobs/" + id);
              assertThat(job.path("state").asText() + ": " + job.path("reason").asText())
                  .startsWith(state + ": " + reason);
            });
  }

  /** Runs {@code eegflow jobs} against this cluster, and gives all that it printed. */
  String jobsCommand(int status, String... args) {
    return command(
        status,
        Stream.of(
                List.of("jobs"),
                List.of(args),
                List.of("--bootstrap", bootstrap, "--registry", registry))
            .flatMap(List::stream)
            .toArray(String[]::new));
  }

  static String command(int status, String... args) {
    PrintStream out = System.out;
    PrintStream err = System.err;
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try (PrintStream both = new PrintStream(text, true, UTF_8)) {
      System.setOut(both);
      System.setErr(both);
      assertThat(Main.execute(args)).as(() -> text.toString(UTF_8)).isEqualTo(status);
      return text.toString(UTF_8);
    } finally {
      System.setOut(out);
      System.setErr(err);
    }
  }

  @Override
  public void close() {
    closer.close();
  }

  private void start() throws IOException {
    Path scratch = root.resolve("scratch");
    Cluster cluster = cluster();
    ExportSession.Settings export =
        new ExportSession.Settings(
            ResultsFolder.forCluster(results), root.resolve("journals"), false, Duration.ZERO);
    Tokens tokens = new Tokens().add("the test", "ward-3:read-write:" + TOKEN);
    Gateway gateway =
        running.add(
            new Gateway(
                new Gateway.Settings(
                    new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                    results,
                    scratch,
                    tokens,
                    List.of(),
                    "",
                    UPLOAD_BYTES),
                () -> new Health.Report(true, List.of()),
                new Meters()));
    Services services =
        running.add(
            new Services(
                cluster,
                new Services.Settings(
                    new Ingestion(),
                    AllowedRoots.under(List.of()),
                    export,
                    scratch,
                    1,
                    PATIENCE,
                    Telemetry.NONE),
                true));
    Stream.of(Service.values())
        .forEach(service -> services.start(service, EnumSet.allOf(Services.Lane.class)));
    services.start(gateway.connect(cluster, services.jobs()));
    port = gateway.port();
    await().atMost(PATIENCE).until(services::isReady);
  }

  private Cluster cluster() {
    return new Cluster(bootstrap, registry, "eeg.", Map.of());
  }

  private HttpResponse<byte[]> send(HttpRequest.Builder request) throws Exception {
    return http.send(
        request.header("Authorization", "Bearer " + TOKEN).build(),
        HttpResponse.BodyHandlers.ofByteArray());
  }
}
