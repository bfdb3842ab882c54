package org.eegflow.formats.internal.egi;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.Opened;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.ReaderContract;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.RecordingFinder;
import org.eegflow.formats.Recordings;
import org.eegflow.formats.internal.binary.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MffFormatTest extends ReaderContract {
  private static final String EPOCH =
      "<epoch><beginTime>%d</beginTime><endTime>%d</endTime><firstBlock>%d</firstBlock><lastBlock>%d</lastBlock></epoch>";

  private interface Values {
    double at(int channel, int sample);
  }

  /** A block that is as long as the one before keeps its header. */
  private static Bytes signal(int channels, Values values, int... blocks) {
    Bytes file = new Bytes();
    for (int block = 0, first = 0; block < blocks.length; first += blocks[block++]) {
      int length = blocks[block];
      if (block > 0 && length == blocks[block - 1]) {
        file.add(4, 0);
      } else {
        file.add(4, 1).add(4, 20 + 8L * channels).add(4, 4L * channels * length).add(4, channels);
        IntStream.range(0, channels).forEach(i -> file.add(4, 4L * i * length));
        IntStream.range(0, channels).forEach(i -> file.add(4, RATE_HZ << 8 | 32));
        file.add(4, 0);
      }
      for (int i = 0; i < channels * length; i++) {
        file.add(4, Float.floatToIntBits((float) values.at(i / length, first + i % length)));
      }
    }
    return file;
  }

  private static void xml(Path mff, String name, String content) throws IOException {
    Files.writeString(
        mff.resolve(name + ".xml"),
        "<?xml version=\"1.0\"?>\n<root xmlns=\"urn:mff\">" + content + "</root>");
  }

  private static String calibration(String type, double gain) {
    return IntStream.rangeClosed(1, 3)
        .mapToObj(n -> "<ch n=\"" + n + "\">" + gain + "</ch>")
        .collect(
            joining(
                "",
                "<calibration><type>" + type + "</type><channels>",
                "</channels></calibration>"));
  }

  private static Path mff(Path folder) throws IOException {
    Path mff = Files.createDirectory(folder.resolve("a.mff"));
    signal(3, (channel, sample) -> microvolts(channel, sample) / 2, 70, 70, 60, 100)
        .write(mff.resolve("signal1.bin"));
    xml(mff, "info", "<recordTime>2021-03-09T10:20:30.250000-04:00</recordTime>");
    xml(
        mff,
        "info1",
        "<calibrations>" + calibration("ICAL", 50) + calibration("GCAL", 2) + "</calibrations>");
    xml(mff, "epochs", EPOCH.formatted(0, 3_000_000, 1, 4));
    xml(
        mff,
        "sensorLayout",
        LABELS.stream()
            .map(label -> "<sensor><name>" + label + "</name><type>0</type></sensor>")
            .collect(
                joining(
                    "",
                    "<sensors>",
                    "<sensor><name>Nasion</name><type>2</type></sensor></sensors>")));
    xml(mff, "subject", "<field><name>Last Name</name><data>" + PATIENT + "</data></field>");
    xml(
        mff,
        "Events_ECI TCP",
        "<event><beginTime>2021-03-09T15:20:32.750000+01:00</beginTime><duration>500000</duration><code>stm+</code><label>target</label>"
            + "<keys><key><keyCode>subj</keyCode><data>"
            + PATIENT
            + "</data></key></keys></event>");
    return mff;
  }

  @Override
  protected Path write(Path folder) throws IOException {
    return mff(folder).resolve("signal1.bin");
  }

  @Test
  void theFolderOpensAndNamesItsRecordingAndTheSubjectIsNoSidecar(@TempDir Path folder)
      throws IOException {
    Path mff = mff(folder);
    assertThat(Opened.of(mff).rows()).isDeepEqualTo(expected());
    assertThat(RecordingFinder.find(List.of(mff)).recordings())
        .containsExactly(new RecordingFinder.Found(mff.resolve("signal1.bin"), "a"));
    assertThat(Recordings.sidecars(mff))
        .contains(mff.resolve("signal1.bin"), mff.resolve("epochs.xml"))
        .doesNotContain(mff.resolve("subject.xml"));
  }

  @ParameterizedTest
  @ValueSource(longs = {1_000_000, 1_000_000_000})
  void timeBetweenEpochsIsAGapInEitherUnit(long second, @TempDir Path folder) throws IOException {
    Path mff = mff(folder);
    xml(
        mff,
        "epochs",
        EPOCH.formatted(0, 2 * second, 1, 3)
            + EPOCH.formatted(9 * second / 4, 13 * second / 4, 4, 4));
    Header header = Opened.of(mff).header();
    assertThat(header.startTime()).isEqualTo("2021-03-09T10:20:30.250");
    assertThat(header.gaps()).containsExactly(new Gap(200, 0.25));
    assertThat(header.events())
        .extracting(Event::onset, Event::label, Event::columns)
        .containsExactly(tuple(2.5, "stm+", Map.of("label", "target")));
    assertThat(header.events().get(0).duration()).isCloseTo(500_000.0 / second, within(1e-12));
  }

  @Test
  void physiologyFollowsTheEegAndHoldsItsMissingLastSample(@TempDir Path folder)
      throws IOException {
    Path mff = mff(folder);
    signal(3, (channel, sample) -> sample + channel, 200, 99).write(mff.resolve("signal2.bin"));
    xml(
        mff,
        "pnsSet",
        "<sensors><sensor><name>ECG</name><unit>mV</unit></sensor><sensor><name>Belt 1</name><unit>uV</unit></sensor></sensors>");
    try (RecordingFile file = Recordings.open(mff, ReadOptions.NONE)) {
      assertThat(file.recordings().get(0).info().header().channels())
          .extracting(Channel::type)
          .endsWith(ChannelType.EEG, ChannelType.ECG, ChannelType.OTHER);
      float[][] rows = Opened.read(file.recordings().get(0), 299, 3, 1);
      assertThat(rows[0]).startsWith(0, 1000).endsWith(297_000, 298_000, 298_000);
      assertThat(rows[1]).isEqualTo(expected()[1]);
    }
  }

  /** At 200,000 uV a step of float32 is 1/64 uV, and the gain adds less than that to the tone. */
  @Test
  void aSmallGainReachesASignalOnALargeOffset(@TempDir Path folder) throws IOException {
    Path mff = mff(folder);
    signal(3, (channel, sample) -> 200_000 + (sample / 50 % 2 == 0 ? 1 : -1), 300)
        .write(mff.resolve("signal1.bin"));
    xml(mff, "epochs", EPOCH.formatted(0, 3_000_000, 1, 1));
    xml(mff, "info1", "<calibrations>" + calibration("GCAL", 1.0025) + "</calibrations>");
    float[] row = Opened.of(mff).rows()[0];
    assertThat(
            IntStream.range(0, 50)
                .mapToDouble(i -> (double) row[i] - row[i + 50])
                .average()
                .orElseThrow())
        .isCloseTo(2 * 1.0025, within(2.0 / 64 / 50));
  }

  @Test
  void aFolderThatIsStillArrivingIsUnfinishedAndAveragesAreRefused(@TempDir Path folder)
      throws IOException {
    Path mff = mff(folder);
    Files.delete(mff.resolve("info1.xml"));
    assertThat(Opened.of(mff).unfinished()).isTrue();
    xml(mff, "categories", "<cat><segments><seg><name>Average</name></seg></segments></cat>");
    assertThatThrownBy(() -> Opened.of(mff)).hasMessageContaining("averages");
  }

  @Test
  void noEntityIsExpanded(@TempDir Path folder) throws IOException {
    Path mff = mff(folder);
    Files.writeString(
        mff.resolve("sensorLayout.xml"),
        "<!DOCTYPE r [<!ENTITY e SYSTEM \"subject.xml\">]><r><sensors><sensor><name>&e;</name></sensor></sensors></r>");
    assertThatThrownBy(() -> Opened.of(mff))
        .hasMessageContaining("not valid XML")
        .hasMessageNotContaining(PATIENT);
  }
}
