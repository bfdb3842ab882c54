package org.eegflow.formats.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Ica;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.ReferenceState;
import org.eegflow.formats.Opened;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.RecordingFinder;
import org.eegflow.formats.Recordings;
import org.eegflow.formats.internal.Npy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ExportFormatTest {
  private static final List<Channel> CHANNELS =
      List.of(Channel.eeg("Fz").withPosition(new Position(0.6, 0.8, 0)), Channel.eeg("Cz"));

  @TempDir Path folder;

  private List<String> warnings;

  private static float[][] signal(int samples) {
    Random random = new Random(1);
    float[][] rows = new float[2][samples];
    for (int i = 0; i < 2 * samples; i++) {
      rows[i % 2][i / 2] = (float) (200 * random.nextDouble() - 100);
    }
    return rows;
  }

  private Path write(ExportFormat format, String name, Header header, float[][] rows)
      throws IOException {
    try (SignalWriter writer = format.open(folder, name, header)) {
      for (int from = 0; from < rows[0].length; from += 333) {
        int start = from;
        writer.write(
            Arrays.stream(rows)
                .map(row -> Arrays.copyOfRange(row, start, start + 333))
                .toArray(float[][]::new),
            Math.min(333, rows[0].length - from));
      }
      warnings = writer.finish();
    }
    return folder.resolve(name + "." + format.id());
  }

  private Opened roundTrip(ExportFormat format, Header header, float[][] rows) throws IOException {
    return Opened.of(write(format, "a", header, rows));
  }

  @ParameterizedTest
  @EnumSource(names = {"CSV", "SET", "MAT"})
  void everyFloatReadsBackExactly(ExportFormat format) throws IOException {
    float[][] rows = signal(40_001);
    Random random = new Random(2);
    for (int i = 0; i < rows[1].length; i++) {
      float any =
          i % 2 == 0
              ? Float.intBitsToFloat(random.nextInt())
              : Math.scalb(rows[1][i], random.nextInt(50) - 25);
      rows[1][i] = Float.isFinite(any) ? any : Float.NaN;
    }
    Opened opened = roundTrip(format, Header.of(256, rows[0].length, CHANNELS).build(), rows);
    assertThat(Arrays.deepEquals(opened.rows(), rows)).isTrue();
    assertThat(opened.header().labels()).containsExactly("Fz", "Cz");
  }

  @Test
  void csvPrintsShortNumbersAndKeepsLabelsAsText() throws IOException {
    List<String> labels = List.of("=1+1", "a,\"b\"", "7");
    Path file =
        write(
            ExportFormat.CSV,
            "a",
            Header.of(1, 1, labels.stream().map(Channel::eeg).toList()).build(),
            new float[][] {{0.1f}, {-250}, {0}});
    assertThat(file).hasContent("'=1+1,\"a,\"\"b\"\"\",\"7\"\n0.1,-250,0");
    assertThat(Opened.of(file).header().labels()).isEqualTo(labels);
  }

  @Test
  void npyHoldsOneChannelAfterAnother() throws IOException {
    float[][] rows = signal(600_000); // more than is buffered
    byte[] bytes =
        Files.readAllBytes(
            write(ExportFormat.NPY, "a", Header.of(1, rows[0].length, CHANNELS).build(), rows));
    assertThat(new String(bytes, 10, 118, UTF_8))
        .startsWith("{'descr': '<f4', 'fortran_order': False, 'shape': (2, 600000), }")
        .endsWith(" \n");
    assertThat(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getFloat(128 + 4 * 1_150_000))
        .isEqualTo(rows[1][550_000]);
    assertThat(Arrays.equals(bytes, Npy.encode(rows))).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"256,1024,0", "256,1000,0", "500,1009,0", "256,1001,23", "12.8,128,0", "0.2,7,0"})
  void edfKeepsTheRateAndValuesAndMarksItsFilling(double rateHz, int samples, int filling)
      throws IOException {
    float[][] rows = signal(samples);
    Opened opened = roundTrip(ExportFormat.EDF, Header.of(rateHz, samples, CHANNELS).build(), rows);
    assertThat(opened.header().rateHz()).isCloseTo(rateHz, within(1e-9));
    assertThat(opened.header().samples()).isEqualTo(samples + filling);
    // Half a step of 200 uV in 16 bits.
    assertThat(Arrays.copyOf(opened.rows()[1], samples)).containsExactly(rows[1], within(0.0016f));
    assertThat(opened.header().badSegments())
        .extracting(BadSegment::reason)
        .isEqualTo(filling == 0 ? List.of() : List.of("ACQ_SKIP"));
  }

  @Test
  void edfNeverClipsAndSaysWhatItCannotHold() throws IOException {
    Header header = Header.of(2, 4, CHANNELS).build();
    Opened opened =
        roundTrip(
            ExportFormat.EDF,
            header,
            new float[][] {{-900_000, 0.5f, 800_000, 0}, {65_535, Float.NaN, 1, 0}});
    assertThat(opened.rows()[0])
        .containsExactly(new float[] {-900_000, 0.5f, 800_000, 0}, within(13f));
    assertThat(opened.rows()[1]).containsExactly(65_535, 65_535, 1, 0);
    assertThat(opened.header().badSegments()).containsExactly(new BadSegment(0.5, 0.5, "missing"));
    assertThat(warnings.toString()).contains("coarse steps (Fz 25.94 uV)", "no missing value");
    float[][] volts = {{-12e6f, 12e6f, 0, 0}, new float[4]};
    assertThat(roundTrip(ExportFormat.EDF, header, volts).rows()[0])
        .containsExactly(volts[0], within(184f)); // half a step
    assertThatThrownBy(
            () ->
                write(
                    ExportFormat.EDF, "b", header, new float[][] {{1e12f, 0, 0, 0}, new float[4]}))
        .hasMessageContaining("Fz has values too large");
  }

  @ParameterizedTest
  @EnumSource(names = {"EDF", "SET"})
  void eventsBadSegmentsAndGapsKeepTheirTimes(ExportFormat format) throws IOException {
    Header header =
        Header.of(100, 1000, CHANNELS)
            .startTime(LocalDateTime.parse("2020-02-03T04:05:06.250"))
            .gaps(List.of(new Gap(350, 2.5)))
            .events(List.of(new Event(1, 0, "Augen geöffnet"), new Event(8, 0.5, "late")))
            .badSegments(List.of(new BadSegment(2, 1, "flat")))
            .build();
    Header back = roundTrip(format, header, signal(1000)).header();
    assertThat(back.gaps()).isEqualTo(header.gaps());
    assertThat(back.events()).isEqualTo(header.events());
    assertThat(back.badSegments()).isEqualTo(header.badSegments());
    assertThat(back.startTime()).isEqualTo(format == ExportFormat.EDF ? header.startTime() : null);
  }

  @Test
  void edfFillsAGapThatEndsInsideARecordSoThatLaterTimesHold() throws IOException {
    float[][] rows = signal(1023);
    Opened opened =
        roundTrip(
            ExportFormat.EDF,
            Header.of(256, 1023, CHANNELS).gaps(List.of(new Gap(301, 1 / 256.0))).build(),
            rows);
    assertThat(opened.header().gaps()).isEmpty();
    assertThat(Arrays.copyOfRange(opened.rows()[0], 302, 1024))
        .containsExactly(Arrays.copyOfRange(rows[0], 301, 1023), within(0.0016f));
  }

  @Test
  void aSetKeepsPositionsReferenceAndIca() throws IOException {
    Ica ica = new Ica(new double[][] {{1, 2}}, new double[][] {{1, 0}, {3, 4}}, List.of(0, 1));
    ReferenceState ears = new ReferenceState(ReferenceState.Kind.CHANNELS, List.of("A1", "A2"));
    Header back =
        roundTrip(
                ExportFormat.SET,
                Header.of(100, 10, CHANNELS).ica(ica).reference(ears).build(),
                signal(10))
            .header();
    assertThat(back.channels().get(0).position().x()).isCloseTo(0.6, within(1e-12));
    assertThat(back.reference()).isEqualTo(ears);
    assertThat(back.ica()).usingRecursiveComparison().isEqualTo(ica);
  }

  @Test
  void anAbandonedOrOversizedRecordingLeavesNoTraceInAMatFile() throws IOException {
    Path path = folder.resolve("a.mat");
    try (EegStructFile file = new EegStructFile(path)) {
      for (String name : List.of("one", "abandoned", "two")) {
        try (SignalWriter writer = file.add(name, Header.of(200, 5, CHANNELS).build())) {
          writer.write(signal(5), 5);
          if (!name.equals("abandoned")) {
            writer.finish();
          }
        }
      }
      assertThatThrownBy(() -> file.add("huge", Header.of(200, 1 << 28, CHANNELS).build()))
          .hasMessageContaining("2 GiB");
      file.finish();
    }
    assertThat(Recordings.count(path)).isEqualTo(2);
    Opened second = Opened.of(path, ReadOptions.NONE, 1);
    assertThat(second.info().name()).isEqualTo("two");
    assertThat(second.header().rateHz()).isEqualTo(200);
    assertThat(second.rows()).isDeepEqualTo(signal(5));
  }

  @Test
  void distinctNamesNeverShareABidsFileAndEventsCountOnce() throws IOException {
    List<String> names =
        List.of(
            "s01",
            "s-01",
            "s_01",
            "脑电",
            "sub-s01_task-unknown_eeg",
            "sub-1_task-a_eeg",
            "sub-1_eeg_sub-1_task-a_eeg");
    for (String name : names) {
      write(
          ExportFormat.BIDS,
          name,
          Header.of(10, 10, CHANNELS).events(List.of(new Event(0.5, 0, "go"))).build(),
          signal(10));
    }
    assertThat(RecordingFinder.find(List.of(folder)).recordings()).hasSameSizeAs(names);
    assertThat(Opened.of(folder.resolve("bids/sub-1/eeg/sub-1_task-a_eeg.edf")).header().events())
        .extracting(Event::table)
        .containsExactly("sub-1_task-a_events.tsv");
  }

  @Test
  void aWrongLengthOrAMissingRateIsRefused() {
    assertThatThrownBy(
            () -> write(ExportFormat.NPY, "a", Header.of(1, 9, CHANNELS).build(), signal(8)))
        .hasMessageContaining("8 of the 9");
    assertThatThrownBy(
            () -> ExportFormat.EDF.open(folder, "a", Header.of(Double.NaN, 9, CHANNELS).build()))
        .hasMessageContaining("--fs");
  }
}
