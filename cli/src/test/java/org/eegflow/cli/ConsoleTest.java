package org.eegflow.cli;

import static org.eegflow.cli.ConsoleCluster.expect;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import org.eegflow.cli.ConsoleCluster.Field;
import org.eegflow.dsp.SimulatedEeg;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.write.ExportFormat;
import org.eegflow.formats.write.SignalWriter;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.TestClassOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The API, the pages and reviews, which share one real broker. */
@Timeout(400)
@TestClassOrder(ClassOrderer.OrderAnnotation.class)
class ConsoleTest {
  static final String PICTURES = "windows: {lengths: [20s], align: start}, spectrogram: {size: 32}";
  static final String MARKUP = "<img src=x onerror=document.title='broken'>";

  @TempDir static Path root;
  static ConsoleCluster cluster;
  static Path recording;

  @Nested
  @Order(1)
  class Pages extends ConsolePageCases {}

  @Nested
  @Order(2)
  class Reviews extends ConsoleReviewCases {}

  /** Last, since it leaves ten thousand jobs. */
  @Nested
  @Order(3)
  class Api extends ConsoleApiCases {}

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
    cluster.close();
  }

  static String submit(String name, String recipe) throws Exception {
    return expect(202, cluster.upload(Field.file(name, recording), Field.of("recipe", recipe)))
        .path("id")
        .asText();
  }

  static String error(int status, HttpResponse<byte[]> response) throws IOException {
    return expect(status, response).path("error").asText();
  }
}
