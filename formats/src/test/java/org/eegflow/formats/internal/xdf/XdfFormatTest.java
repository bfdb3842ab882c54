package org.eegflow.formats.internal.xdf;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.formats.Opened;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.ReaderContract;
import org.eegflow.formats.Recordings;
import org.eegflow.formats.internal.binary.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class XdfFormatTest extends ReaderContract {
  private static final int EEG = 1;
  private static final int MARKERS = 2;

  private static void chunk(Bytes file, int tag, int stream, Consumer<Bytes> content) {
    int at = file.size();
    content.accept(file.add(1, 4).add(4, 0).add(2, tag).add(4, stream));
    file.put(at + 1, 4, file.size() - at - 5L);
  }

  private static void declare(
      Bytes file, int stream, String type, int channels, int rateHz, String format, String more) {
    String xml =
        "<?xml version=\"1.0\"?><info><name>s%d</name><type>%s</type><channel_count>%d</channel_count><nominal_srate>%d</nominal_srate><channel_format>%s</channel_format><hostname>%s</hostname><desc>%s<subject><name>%6$s</name></subject></desc></info>"
            .formatted(stream, type, channels, rateHz, format, PATIENT, more);
    chunk(file, 2, stream, bytes -> bytes.text(bytes.size(), xml));
  }

  private static Bytes xdf() {
    Bytes file = new Bytes().text(0, "XDF:");
    declare(
        file,
        EEG,
        "EEG",
        3,
        RATE_HZ,
        "double64",
        LABELS.stream()
            .map(label -> "<channel><label>" + label + "</label><unit>millivolts</unit></channel>")
            .collect(joining("", "<channels>", "</channels>")));
    declare(file, MARKERS, "Markers", 1, 0, "string", "");
    return file;
  }

  /** Only every seventh sample has a stamp. */
  private static void samples(Bytes file, int from, int to, double stamp) {
    chunk(
        file,
        3,
        EEG,
        bytes -> {
          bytes.add(1, 4).add(4, (long) to - from);
          for (int t = from; t < to; t++) {
            if ((t - from) % 7 == 0) {
              bytes.add(1, 8).add(8, Double.doubleToLongBits(stamp + (t - from) / 100.0));
            } else {
              bytes.add(1, 0);
            }
            for (int channel = 0; channel < 3; channel++) {
              bytes.add(8, Double.doubleToLongBits(microvolts(channel, t) / 1000));
            }
          }
        });
  }

  private static void marker(Bytes file, double stamp, String text) {
    chunk(
        file,
        3,
        MARKERS,
        bytes ->
            bytes
                .add(1, 1)
                .add(1, 1)
                .add(1, 8)
                .add(8, Double.doubleToLongBits(stamp))
                .add(1, 1)
                .add(1, text.length())
                .text(bytes.size(), text));
  }

  private static void offset(Bytes file, double time, double seconds) {
    chunk(
        file,
        4,
        EEG,
        bytes ->
            bytes.add(8, Double.doubleToLongBits(time)).add(8, Double.doubleToLongBits(seconds)));
  }

  private static Bytes plain() {
    Bytes file = xdf();
    samples(file, 0, 120, 50);
    marker(file, 50.5, "go");
    offset(file, 51, 0);
    samples(file, 120, SAMPLES, 51.2);
    return file;
  }

  @Override
  protected Path write(Path folder) throws IOException {
    return plain().write(folder.resolve("a.xdf"));
  }

  /** On the recorder's clock, the samples last from 1000 to 1002 s and from 1010 to 1011 s. */
  @Test
  void markersMeetTheirSamplesAcrossARestartOfTheSendersClock(@TempDir Path folder)
      throws IOException {
    Bytes file = xdf();
    samples(file, 0, 200, 500);
    for (int i = 0; i < 7; i++) {
      offset(file, 500 + 0.25 * i, i == 2 ? 500.8 : 500);
    }
    samples(file, 200, SAMPLES, 3);
    offset(file, 3.5, 1007);
    List.of(999.0, 1001.504, 1005.0, 1010.496).forEach(stamp -> marker(file, stamp, "m"));
    Opened opened = Opened.of(file.write(folder.resolve("a.xdf")));
    assertThat(opened.rows()).isDeepEqualTo(expected());
    assertThat(opened.header().gaps()).containsExactly(new Gap(200, 8));
    assertThat(opened.header().events().stream().mapToDouble(Event::onset).toArray())
        .containsExactly(new double[] {-1, 1.5, 5, 10.5}, within(1e-9));
  }

  @Test
  void eachSampledStreamIsARecordingAndIrregularNumbersAreMarkers(@TempDir Path folder)
      throws IOException {
    Bytes file = plain();
    declare(file, 3, "Accelerometer", 1, 10, "int16", "");
    chunk(file, 3, 3, bytes -> bytes.add(1, 1).add(1, 1).add(1, 0).add(2, -7));
    declare(file, 4, "Markers", 1, 0, "int32", "");
    chunk(
        file,
        3,
        4,
        bytes ->
            bytes.add(1, 1).add(1, 1).add(1, 8).add(8, Double.doubleToLongBits(52)).add(4, 17));
    declare(file, 5, "EEG", 1, 10, "int16", "");
    Path path = file.write(folder.resolve("a.xdf"));
    assertThat(Recordings.count(path)).isEqualTo(2);
    assertThat(Opened.of(path).header().events())
        .containsExactly(
            new Event(0.5, 0, "go", "", Map.of("stream", "s2")),
            new Event(2, 0, "17", "", Map.of("stream", "s4")));
    Opened motion = Opened.of(path, ReadOptions.NONE, 1);
    assertThat(motion.rows()[0]).containsExactly(-7);
    assertThat(motion.header().channels().get(0).type()).isEqualTo(ChannelType.OTHER);
  }

  @Test
  void aRecorderThatDiedLeavesItsWholeChunks(@TempDir Path folder) throws IOException {
    Bytes file = plain();
    Opened opened = Opened.of(file.resize(file.size() - 9).write(folder.resolve("a.xdf")));
    assertThat(opened.header().samples()).isEqualTo(120);
    assertThat(opened.unfinished()).isTrue();
  }

  @Test
  void aHeaderBeyondTheLimitIsRefused(@TempDir Path folder) {
    Bytes file = xdf();
    declare(file, 3, "EEG", 2_000_000_000, 10, "int16", "");
    assertThatThrownBy(() -> Opened.of(file.write(folder.resolve("a.xdf"))))
        .hasMessageContaining("limit is 10000");
  }
}
