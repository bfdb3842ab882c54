package org.eegflow.formats.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.StandardPositions;
import org.eegflow.formats.Opened;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.Recordings;
import org.eegflow.formats.internal.events.EventClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SidecarsTest {
  private static final String SAMPLES = "Fz,T3,X1\n1,2,3\n4,5,7\n";
  private static final EventClock CLOCK = new EventClock(null, false, warning -> {});
  private static final ReadOptions RATE = new ReadOptions(256);
  private static final Map<String, String> POSITIONS =
      new TreeMap<>(
          Map.of(
              "a.locs", "1\t0\t0.25\tFz..\n2 -90 0.5 T3\n",
              "a.sfp", "FidNz 0 9 -2\nFz 0 7 7\nT3 -9 0 0\n",
              "a.ced",
                  "Number\tlabels\ttheta\tradius\tX\tY\tZ\t\n1\tFz\t0\t0.25\t60\t0\t60\t\n2\tT3\t-90\t0.5\t0\t85\t0\t\n",
              "electrodes.tsv",
                  "name\tx\ty\tz\nFz\t0\t0.07\t0.07\nT3\t-0.09\t0\t0\nX1\tn/a\tn/a\tn/a\n"));

  @TempDir Path folder;

  private Path save(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static void assertAt(Position found, double x, double y, double z) {
    assertThat(new double[] {found.x(), found.y(), found.z()})
        .containsExactly(new double[] {x, y, z}, within(1e-9));
  }

  @Test
  void gamblingDecisionsAreAttachedWithSamplesCountedFromOne() throws IOException {
    Path table =
        save("igt.CSV", "Session 1\niteration;eeg sample;Decision;balance\n1;257;A;2.100,5\n");
    Path file = save("EEG.csv", SAMPLES);
    assertThat(Recordings.sidecars(file)).containsExactly(table);
    assertThat(Opened.of(file, RATE, 0).header().events())
        .containsExactly(
            new Event(
                1,
                0,
                "A",
                "igt.CSV",
                Map.of(
                    "iteration", "1", "eeg sample", "257", "Decision", "A", "balance", "2100.5")));
  }

  @Test
  void bidsEventsGoByOnsetAndADamagedTableIsAWarning() throws IOException {
    Path file = save("sub-1_task-a_eeg.csv", SAMPLES);
    save(
        "sub-1_task-a_events.tsv",
        "onset\tduration\ttrial_type\tvalue\tsample\n0.5\tn/a\tgo, now\t1\t9\n2\t0.25\tn/a\t7\t9\n");
    assertThat(Opened.of(file, RATE, 0).header().events())
        .extracting(e -> e.onset() + " " + e.duration() + " " + e.label())
        .containsExactly("0.5 0.0 go, now", "2.0 0.25 7");
    save("sub-1_task-a_events.tsv", "onset\tduration\nsoon\t1\n");
    assertThat(Opened.of(file, RATE, 0).warned()).contains("line 2 has no time in seconds");
  }

  @Test
  void eventTextsInAnotherCodePageAreAWarning() throws IOException {
    Path file = save("a.csv", SAMPLES);
    Files.writeString(
        folder.resolve("a_events.tsv"),
        "onset\tlabel\n0\tAugen geöffnet\n",
        Charset.forName("windows-1252"));
    assertThat(Opened.of(file, RATE, 0).warnings()).isEmpty();
    Files.writeString(
        folder.resolve("a_events.tsv"),
        "onset\tlabel\n0\tглаза\n",
        Charset.forName("windows-1251"));
    assertThat(Opened.of(file, RATE, 0).warned()).contains("UTF-8");
  }

  @Test
  void namedColumnsAreUsedAndAMissingOneIsRefused() throws IOException {
    Path table = save("t.csv", "time,at,what\n9,513,x\n");
    Header header = Header.of(256, 1000, List.of()).gaps(List.of(new Gap(100, 10))).build();
    assertThat(
            EventTables.read(table, new EventTables.Columns("AT", null, "what"), header, CLOCK)
                .get(0)
                .onset())
        .isEqualTo(12);
    assertThatThrownBy(
            () ->
                EventTables.read(table, new EventTables.Columns(null, "when", null), header, CLOCK))
        .hasMessageContaining("no column named 'when'");
  }

  @Test
  void everyPositionFormatIsTurnedToOurAxes() throws IOException {
    for (Map.Entry<String, String> each : POSITIONS.entrySet()) {
      Map<String, Position> positions = PositionFiles.read(save(each.getKey(), each.getValue()));
      assertAt(positions.get("Fz"), 0, Math.sqrt(0.5), Math.sqrt(0.5));
      assertAt(positions.get("T3"), -1, 0, 0);
      assertThat(positions).doesNotContainKey("X1");
    }
  }

  @Test
  void anOffCentreOriginAndMisstatedAxesAreCorrected() throws IOException {
    StringBuilder text = new StringBuilder();
    for (String label : "Fp1 Fp2 F7 F8 Fz T7 T8 Cz P7 P8 Pz Oz".split(" ", -1)) {
      Position p = StandardPositions.of(label).orElseThrow();
      text.append(
          label + " " + (90 * p.y() + 10) + " " + -90 * p.x() + " " + (90 * p.z() + 40) + "\n");
    }
    assertAt(PositionFiles.read(save("a.sfp", text.toString())).get("T8"), 1, 0, 0);
  }

  @Test
  void aFileBesideTheRecordingWinsOverTheTableAndNumberedBanksGetNone() throws IOException {
    save("a.sfp", "T7 0 0 1\n");
    List<Channel> channels = Opened.of(save("a.csv", SAMPLES)).header().channels();
    assertAt(channels.get(0).position(), 0, Math.sqrt(0.5), Math.sqrt(0.5));
    assertAt(channels.get(1).position(), 0, 0, 1);
    assertThat(channels.get(2).position()).isNull();
    assertThat(Opened.of(save("b.csv", "A1,A2,A3,A4\n1,5,3,4\n")).header().channels())
        .allMatch(c -> c.position() == null);
  }

  @Property(tries = 300, seed = "3")
  void aDamagedSidecarNeverCostsTheRecording(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Map<String, String> sidecars = new TreeMap<>(POSITIONS);
    sidecars.put("a_events.tsv", "sample\tlabel\n1\t\"a\"\n2\tb\n");
    String name = List.copyOf(sidecars.keySet()).get(random.nextInt(sidecars.size()));
    byte[] bytes = sidecars.get(name).getBytes(UTF_8);
    for (int hits = random.nextInt(6); hits > 0; hits--) {
      bytes[random.nextInt(bytes.length)] =
          (byte)
              (random.nextBoolean() ? "\t\n\",e9-0".charAt(random.nextInt(8)) : random.nextInt());
    }
    Path own = Files.createTempDirectory("eegflow-sidecar");
    Path sidecar =
        Files.write(
            own.resolve(name),
            Arrays.copyOf(bytes, bytes.length - random.nextInt(bytes.length) * random.nextInt(2)));
    Path file = Files.writeString(own.resolve("a.csv"), SAMPLES);
    try {
      assertThat(Opened.of(file, RATE, 0).rows()[2]).containsExactly(3, 7);
    } finally {
      for (Path path : List.of(sidecar, file, own)) {
        Files.delete(path);
      }
    }
  }
}
