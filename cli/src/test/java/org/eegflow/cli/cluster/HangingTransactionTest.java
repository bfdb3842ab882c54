package org.eegflow.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.eegflow.cli.cluster.BrokerFiles.COORDINATOR_LOG;
import static org.eegflow.cli.cluster.TornCluster.AUDIT;
import static org.eegflow.cli.cluster.TornCluster.GROUP;
import static org.eegflow.cli.cluster.TornCluster.INPUT;
import static org.eegflow.cli.cluster.TornCluster.JOBS;
import static org.eegflow.cli.cluster.TornCluster.OFFSETS;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.eegflow.cli.Call;
import org.eegflow.cli.Main;
import org.eegflow.cli.embedded.EmbeddedRegistry;
import org.eegflow.cli.transactions.Recovery;
import org.eegflow.runtime.host.HangWatch;
import org.eegflow.web.Browser;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Transactions whose markers did not reach every partition, on a real broker. */
@Timeout(300)
class HangingTransactionTest {
  private static final TopicPartition METRICS = new TopicPartition("eeg.metrics", 0);
  private static final TopicPartition EPOCHS = new TopicPartition("eeg.epochs", 0);
  private static final TopicPartition FEEDS = new TopicPartition("eeg.feeds", 0);

  @TempDir Path root;
  private TornCluster torn;

  @BeforeEach
  void start() throws Exception {
    torn = new TornCluster(root.resolve("kafka"));
  }

  @AfterEach
  void stop() {
    torn.close();
  }

  @Test
  void aBrokerThatStoppedAmidACommitCompletesItByItself() throws Exception {
    torn.commit("worker", JOBS, AUDIT);
    torn.restartLosing(COORDINATOR_LOG, JOBS, OFFSETS);

    torn.await("worker", TransactionState.COMPLETE_COMMIT);
    assertThat(transactions()).isEqualTo(new Call(0, "no transaction hangs\n"));
    assertThat(torn.read(JOBS)).containsExactly("worker");
    assertThat(torn.offset().offset()).isEqualTo(1);
  }

  @Test
  void theCommandEndsEachAsItsCoordinatorDecidedAndLeavesThoseUnderWay() throws Exception {
    torn.commit("committer", JOBS, AUDIT);
    try (KafkaProducer<String, byte[]> producer = torn.begin("aborter", METRICS)) {
      producer.abortTransaction();
      torn.await("aborter", TransactionState.COMPLETE_ABORT);
    }
    torn.begin("unknown", EPOCHS).close(Duration.ZERO);
    torn.restartLosing(JOBS, OFFSETS, METRICS, COORDINATOR_LOG);

    try (KafkaProducer<String, byte[]> device = torn.begin("device", FEEDS)) {
      Call listed = transactions();
      assertThat(listed.status()).isEqualTo(Main.FAILED);
      assertThat(listed.text().lines())
          .containsExactly(
              "the transaction of aborter was aborted, but hangs on eeg.metrics-0",
              "the transaction of committer was committed, but hangs on __consumer_offsets-0, eeg.jobs-0",
              "the transaction of device is under way, and Kafka will end it; it is open on eeg.feeds-0",
              "the transaction of unknown has no decision on record, but hangs on eeg.epochs-0",
              "add --finish to end what hangs");
      assertThat(transactions()).as("listing changes nothing").isEqualTo(listed);
      assertThat(transactions("--finish").status()).isZero();
      device.commitTransaction();
    }
    assertThat(torn.read(JOBS)).containsExactly("committer");
    assertThat(torn.read(AUDIT)).containsExactly("committer");
    assertThat(torn.offset().offset()).isEqualTo(1);
    assertThat(torn.read(METRICS)).isEmpty();
    assertThat(torn.read(EPOCHS)).isEmpty();
    assertThat(torn.read(FEEDS)).containsExactly("device");
    assertThat(transactions("--prefix", "other.").text()).contains("check --prefix");
  }

  @Test
  void recoveryCommitsWhatHangsAndAbortsOnlyTheServicesOpenTransactions() throws Exception {
    torn.begin("eeg.windowing.live-1", METRICS).close(Duration.ZERO);
    torn.commit("eeg.export-1", JOBS);
    torn.restartLosing(JOBS, OFFSETS);

    try (KafkaProducer<String, byte[]> device = torn.begin("eeg.device-1", FEEDS)) {
      Recovery.run(torn.cluster);
      device.commitTransaction();
    }
    assertThat(torn.read(JOBS)).containsExactly("eeg.export-1");
    assertThat(torn.offset().offset()).isEqualTo(1);
    assertThat(torn.read(METRICS)).isEmpty();
    assertThat(torn.read(FEEDS)).containsExactly("eeg.device-1");
  }

  @Test
  void theWatchNamesOnlyWhatStandsStillPastItsTimeoutWhileKafkaIsUp() throws Exception {
    torn.commit("worker", JOBS, AUDIT);
    torn.restartLosing(JOBS, OFFSETS);
    HangWatch watch = new HangWatch(torn.cluster);

    try (KafkaProducer<String, byte[]> busy = torn.begin("busy", METRICS)) {
      look(watch, 0);
      watch.missedLook();
      look(watch, 1000);
      look(watch, 1050);
      assertThat(watch.problem()).isEmpty();
      busy.commitTransaction();
      busy.beginTransaction();
      TornCluster.write(busy, "next", METRICS);
      look(watch, 1051);
    }
    assertThat(watch.problem().orElseThrow())
        .contains(
            "held eeg.jobs-0, the offset of eeg.export in eeg.stage.export-0 for over 50 s",
            "eegflow transactions --finish");
    assertThat(List.of(JOBS, INPUT, AUDIT, METRICS).stream().filter(watch::holds))
        .containsExactly(JOBS, INPUT);
    watch.missedLook();
    look(watch, 1052);
    assertThat(watch.holds(JOBS)).isTrue();

    transactions("--finish");
    look(watch, 1053);
    assertThat(watch.problem()).isEmpty();
  }

  @Test
  void longWorkThatCommitsOneOffsetAgainAndAgainDoesNotHang() throws Exception {
    HangWatch watch = new HangWatch(torn.cluster);
    try (KafkaProducer<String, byte[]> worker = torn.begin("worker")) {
      for (int written = 0; written < 3; written++) {
        torn.addOffset(worker, "records written: " + written);
        look(watch, 100 * written);
        assertThat(watch.problem()).isEmpty();
        worker.commitTransaction();
        worker.beginTransaction();
      }
      worker.abortTransaction();
    }
  }

  @Test
  @Tag("faults")
  void servicesNameItInTheirLogsProbesMetricsAndConsoleAndGoOnOnceItIsEnded() throws Exception {
    torn.commit("worker", JOBS);
    torn.restartLosing(JOBS, OFFSETS);
    Iterator<Integer> ports = Child.freePorts();
    int exportPort = ports.next();
    int gatewayPort = ports.next();
    try (EmbeddedRegistry registry = EmbeddedRegistry.inMemory(0);
        Child export = service("export", exportPort, registry);
        Child gateway = service("gateway", gatewayPort, registry);
        Browser browser = Browser.start()) {
      String places = "eeg.jobs-0, the offset of eeg.export in eeg.stage.export-0";
      await().atMost(Outsider.PATIENCE).until(() -> export.output().contains(places));
      assertThat(export.output().lines().filter(line -> line.contains(places)))
          .singleElement()
          .asString()
          .contains("\"error\"", "eegflow transactions --finish");
      assertThat(Child.refusal(exportPort, "/health/ready"))
          .startsWith("not ready\n")
          .contains(places);
      assertThat(Child.get(exportPort, "/health/live")).contains("alive\n");
      assertThat(Child.get(exportPort, "/metrics").orElseThrow())
          .contains(
              "eegflow_hanging_transaction_partitions{held=\"records\"} 1.0",
              "eegflow_hanging_transaction_partitions{held=\"offsets\"} 1.0");
      await().atMost(Outsider.PATIENCE).until(() -> gateway.output().contains(places));
      browser.open(URI.create("http://127.0.0.1:" + gatewayPort + "/"));
      awaitBanner(browser, "eegflow is not ready", places, "reading the list of jobs");

      assertThat(transactions("--finish").status()).isZero();
      assertThat(Outsider.until(() -> Child.get(exportPort, "/health/ready"))).isEqualTo("ready\n");
      await()
          .atMost(Outsider.PATIENCE)
          .until(() -> browser.texts("#health[hidden], #jobs").size() == 2);

      try (KafkaProducer<String, byte[]> stuck = torn.begin("stuck", METRICS)) {
        awaitBanner(browser, "Some work is held up", "eeg.metrics-0");
        assertThat(Child.get(gatewayPort, "/health/ready")).isPresent();
        await()
            .atMost(Outsider.PATIENCE)
            .until(() -> Child.refusal(exportPort, "/health/ready").contains("eeg.metrics-0"));
        stuck.abortTransaction();
      }
    }
  }

  private static void awaitBanner(Browser browser, String... words) {
    await()
        .atMost(Outsider.PATIENCE)
        .untilAsserted(
            () -> assertThat(browser.texts("#health:not([hidden])").toString()).contains(words));
  }

  private Child service(String name, int port, EmbeddedRegistry registry) throws Exception {
    return new Child(
        root.resolve(name + ".log"),
        Map.of(
            "EEGFLOW_BOOTSTRAP", torn.cluster.bootstrap(),
            "EEGFLOW_REGISTRY", registry.url(),
            "EEGFLOW_PORT", "" + port,
            "EEGFLOW_RESULTS", root.resolve("results").toString(),
            "EEGFLOW_SCRATCH", root.toString(),
            "EEGFLOW_KAFKA_TRANSACTION_TIMEOUT_MS", "3000"),
        Main.class,
        "service",
        name);
  }

  private void look(HangWatch watch, int second) throws Exception {
    watch.look(
        torn.admin,
        Map.of(GROUP, List.of(INPUT.topic(), AUDIT.topic()), "eeg.feeds", List.of(FEEDS.topic())),
        Duration.ofSeconds(second).toNanos());
  }

  private Call transactions(String... more) {
    return Call.of(
        Stream.concat(
                Stream.of("transactions", "--bootstrap", torn.cluster.bootstrap()), Stream.of(more))
            .toArray(String[]::new));
  }
}
