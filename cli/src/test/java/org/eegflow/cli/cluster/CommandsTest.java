package org.eegflow.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.eegflow.cli.Main;
import org.eegflow.cli.embedded.EmbeddedBroker;
import org.eegflow.cli.embedded.EmbeddedRegistry;
import org.eegflow.export.ResultsFolder;
import org.eegflow.pipeline.Json;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The commands that need Kafka, as real processes. */
@Timeout(400)
class CommandsTest {
  private static final String RECIPE =
      "{export: [npy], steps: [notch: {frequencies: 50}, reference, windows: {lengths: [10s], align: start}, spectrogram: {size: 32}]}";

  @TempDir Path root;
  private final Map<String, String> environment = new HashMap<>();
  private Path recipe;
  private int calls;

  @BeforeEach
  void prepare() throws IOException {
    recipe = Files.writeString(root.resolve("recipe.yaml"), RECIPE);
    environment.put("TMPDIR", Files.createDirectory(root.resolve("tmp")).toString());
  }

  @Test
  void aRunThroughItsOwnBrokerEqualsADirectRunAndSurvivesABadFile() throws Exception {
    Path file = Fixtures.edf(root.resolve("in"), "a", Fixtures.header(19, 200, 100));
    Files.write(root.resolve("in/broken.edf"), Arrays.copyOf(Files.readAllBytes(file), 700));
    String said =
        call(1, "run", root.resolve("in"), "--recipe", recipe, "--out", root.resolve("out"));
    assertThat(said)
        .contains("a: done", "broken: failed", "1 done, 1 failed; 190 images")
        .doesNotContain("org.apache", "\tat ");
    assertThat(Fixtures.hashes(root.resolve("out")))
        .isEqualTo(Fixtures.direct(file, Fixtures.recipe(RECIPE), root.resolve("direct")));
    assertThat(root.resolve("tmp")).isEmptyDirectory();

    assertThat(call(0, "verify", root.resolve("out"))).contains("all match");
    Files.writeString(root.resolve("out/a.npy"), "altered");
    assertThat(call(1, "verify", root.resolve("out"))).contains("a.npy: changed");
  }

  @Test
  @Tag("slow")
  void aRunThatIsInterruptedCleansUpAndKeepsWhatIsFinished() throws Exception {
    for (int i = 0; i < 12; i++) {
      Fixtures.edf(root.resolve("in"), "r" + i, Fixtures.header(19, 200, 600));
    }
    try (Child run =
        start("run", root.resolve("in"), "--recipe", recipe, "--out", root.resolve("out"))) {
      await()
          .atMost(Outsider.PATIENCE)
          .pollInterval(Duration.ofMillis(20))
          .until(() -> run.output().contains(": done"));
      run.signal("TERM");
      assertThat(run.exitStatus()).isEqualTo(143);
      assertThat(run.output()).contains("interrupted").doesNotContain("\tat ");
    }
    assertThat(root.resolve("tmp")).isEmptyDirectory();
    assertThat(root.resolve("out").resolve(ResultsFolder.WORK)).doesNotExist();
    assertThat(
            call(
                0,
                "run",
                root.resolve("in"),
                "--recipe",
                recipe,
                "--out",
                root.resolve("out"),
                "--direct"))
        .contains("up to date", ": done");
  }

  @Test
  @Tag("slow")
  void serveTakesWorkFromEveryClientAndKeepsItAcrossARestart() throws Exception {
    Iterator<Integer> ports = Child.freePorts();
    int port = ports.next();
    int kafka = ports.next();
    int registry = ports.next();
    environment.putAll(
        Map.of(
            "EEGFLOW_BOOTSTRAP",
            "127.0.0.1:" + kafka,
            "EEGFLOW_REGISTRY",
            "http://127.0.0.1:" + registry));
    Path file = Fixtures.edf(root.resolve("in"), "a", Fixtures.header(3, 200, 60));
    Map<String, String> wanted =
        Fixtures.direct(file, Fixtures.recipe(RECIPE), root.resolve("direct"));
    try (Child serve =
        start(
            "serve",
            "--data",
            root.resolve("data"),
            "--port",
            port,
            "--kafka-port",
            kafka,
            "--registry-port",
            registry)) {
      Outsider.until(() -> Child.get(port, "/health/ready"));
      assertThat(call(2, "serve", "--data", root.resolve("data")))
          .contains("another eegflow serve");
      String id = call(0, "publish", file, "--recipe", recipe, "--wait").substring(0, 20);
      assertThat(Fixtures.hashes(root.resolve("data/results").resolve(id))).isEqualTo(wanted);
      assertThat(Child.get(port, "/metrics").orElseThrow())
          .contains(
              "eegflow_jobs_total{state=\"done\"} 1",
              "eegflow_step_seconds_count{step=\"notch\"} 1",
              "eegflow_lag_records");
      serve.signal("TERM");
      assertThat(serve.exitStatus()).isZero();

      serve.start();
      Outsider.until(() -> Child.get(port, "/health/ready"));
      assertThat(call(0, "publish", file, "--recipe", recipe, "--wait"))
          .contains(id + "  a  was published before");
      assertThat(Json.read(call(0, "jobs", "--json")).findValuesAsText("state"))
          .containsExactly("done");
      assertThat(call(0, "tail", "eeg.audit", "--no-follow")).contains("\"action\":\"ended\"");
      call(0, "run", file, "--recipe", recipe, "--out", root.resolve("remote"));
      assertThat(Fixtures.hashes(root.resolve("remote"))).isEqualTo(wanted);
      String live =
          call(0, "feed", file, "--recipe", recipe, "--speed", "100", "--wait").substring(0, 20);
      assertThat(Fixtures.hashes(root.resolve("data/results").resolve(live))).isEqualTo(wanted);
      cancelAFeedWhoseNameFinishedJobsShare(file);
      dropHalfAndThenTheRest(file, wanted);
    }
  }

  private void cancelAFeedWhoseNameFinishedJobsShare(Path file) throws Exception {
    try (Child feed = start("feed", file, "--recipe", recipe, "--speed", "0.05")) {
      await().atMost(Outsider.PATIENCE).until(() -> call(0, "jobs").contains("running"));
      assertThat(call(0, "jobs", "cancel", "a")).startsWith(feed.output().substring(0, 20));
      // It would go on for 20 minutes.
      assertThat(feed.exitStatus()).isZero();
      assertThat(feed.output().lines()).hasSize(2);
    }
  }

  private void dropHalfAndThenTheRest(Path file, Map<String, String> wanted) throws Exception {
    Path drop = Files.createDirectory(root.resolve("drop"));
    byte[] whole = Files.readAllBytes(file);
    Files.write(drop.resolve("a.edf"), Arrays.copyOf(whole, whole.length / 2));
    environment.put("EEGFLOW_SUBMITTER", "ward");
    try (Child watch = start("publish", "--watch", drop, "--recipe", recipe, "--settle", "1s")) {
      await().atMost(Outsider.PATIENCE).until(() -> watch.output().contains("does not look whole"));
      Files.write(drop.resolve("a.edf"), whole);
      String line =
          Outsider.until(
              () ->
                  watch.output().lines().filter(text -> text.endsWith("  published")).findFirst());
      Path results = root.resolve("data/results").resolve(line.substring(0, 20));
      await()
          .atMost(Outsider.PATIENCE)
          .until(() -> Files.exists(results.resolve("a/recording.json")));
      assertThat(Fixtures.hashes(results)).isEqualTo(wanted);
      dropAFolderFileByFile(drop, watch);
    }
  }

  private void dropAFolderFileByFile(Path drop, Child watch) throws Exception {
    Path whole = Fixtures.mff(root.resolve("mff"), "net");
    Path arriving = Fixtures.mff(drop, "net");
    Files.delete(arriving.resolve("info1.xml"));
    await().atMost(Outsider.PATIENCE).until(() -> watch.output().contains("info1.xml is missing"));
    Files.copy(whole.resolve("info1.xml"), arriving.resolve("info1.xml"));
    String line =
        Outsider.until(
            () ->
                watch.output().lines().filter(text -> text.endsWith("net  published")).findFirst());
    Path results = root.resolve("data/results").resolve(line.substring(0, 20));
    await()
        .atMost(Outsider.PATIENCE)
        .until(() -> Files.exists(results.resolve("net/recording.json")));
    assertThat(Fixtures.hashes(results))
        .isEqualTo(Fixtures.direct(whole, Fixtures.recipe(RECIPE), root.resolve("direct-mff")));
  }

  @Test
  @Tag("slow")
  void tlsAndSaslWorkFromAFileAndTheEnvironmentAndNoSecretIsLogged() throws Exception {
    String secret = "hunter2-marker";
    Path keys = root.resolve("keys.p12");
    assertThat(
            new ProcessBuilder(
                    Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                    "-genkeypair",
                    "-keyalg",
                    "EC",
                    "-dname",
                    "CN=localhost",
                    "-ext",
                    "san=ip:127.0.0.1",
                    "-keystore",
                    keys.toString(),
                    "-storepass",
                    secret)
                .start()
                .waitFor())
        .isZero();
    Iterator<Integer> ports = Child.freePorts();
    String secure = "127.0.0.1:" + ports.next();
    String controller = "127.0.0.1:" + ports.next();
    String login =
        "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"eeg\" password=\""
            + secret
            + "\"";
    Map<String, String> locked =
        Map.of(
            "listeners",
            "SASL_SSL://" + secure + ",CONTROLLER://" + controller,
            "advertised.listeners",
            "SASL_SSL://" + secure,
            "controller.quorum.voters",
            "1@" + controller,
            "listener.security.protocol.map",
            "SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT",
            "inter.broker.listener.name",
            "SASL_SSL",
            "sasl.enabled.mechanisms",
            "PLAIN",
            "sasl.mechanism.inter.broker.protocol",
            "PLAIN",
            "listener.name.sasl_ssl.plain.sasl.jaas.config",
            login + " user_eeg=\"" + secret + "\";");
    Map<String, String> settings = new HashMap<>(locked);
    settings.putAll(
        Map.of(
            "ssl.keystore.location",
            keys.toString(),
            "ssl.keystore.password",
            secret,
            "ssl.truststore.location",
            keys.toString(),
            "ssl.truststore.password",
            secret));
    Path config =
        Files.writeString(
            root.resolve("client.properties"),
            "security.protocol=SASL_SSL\nsasl.mechanism=PLAIN\nssl.truststore.location="
                + keys
                + "\nssl.truststore.password="
                + secret
                + "\n");
    Path file = Fixtures.edf(root.resolve("in"), "a", Fixtures.header(3, 200, 60));
    try (EmbeddedBroker broker = new EmbeddedBroker(root.resolve("kafka"), 0, settings);
        EmbeddedRegistry registry = EmbeddedRegistry.inMemory(0)) {
      assertThat(broker.bootstrap()).isNotEqualTo(secure);
      environment.putAll(
          Map.of(
              "EEGFLOW_BOOTSTRAP",
              secure,
              "EEGFLOW_REGISTRY",
              registry.url().replace("//", "//eeg:" + secret + "@"),
              "EEGFLOW_CLIENT_CONFIG",
              config.toString(),
              "EEGFLOW_KAFKA_SASL_JAAS_CONFIG",
              login + ";",
              "EEGFLOW_LOG_LEVEL",
              "debug"));
      // No service runs on this cluster, so the run hosts its own.
      String said = call(0, "run", file, "--recipe", recipe, "--out", root.resolve("out"));
      assertThat(said).contains("sasl.jaas.config = [hidden]").doesNotContain(secret);
      assertThat(Fixtures.hashes(root.resolve("out")))
          .isEqualTo(Fixtures.direct(file, Fixtures.recipe(RECIPE), root.resolve("direct")));

      environment.put(
          "EEGFLOW_KAFKA_SASL_JAAS_CONFIG", login.replace("password=", "password ") + ";");
      assertThat(call(2, "service", "filtering"))
          .contains("sasl.jaas.config")
          .doesNotContain(secret);
    }
  }

  private Child start(Object... args) throws IOException {
    return new Child(root.resolve("call" + ++calls + ".log"), environment, Main.class, args);
  }

  private String call(int status, Object... args) throws Exception {
    try (Child child = start(args)) {
      assertThat(child.exitStatus()).as(child.output()).isEqualTo(status);
      return child.output();
    }
  }
}
