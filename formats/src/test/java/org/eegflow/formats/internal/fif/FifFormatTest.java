package org.eegflow.formats.internal.fif;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.Opened;
import org.eegflow.formats.ReaderContract;
import org.eegflow.formats.RecordingFinder;
import org.eegflow.formats.Recordings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files here are made from the format's own numbers, apart from those of the writer's test. */
class FifFormatTest extends ReaderContract {

  private static final class Tags {
    private final ByteBuffer bytes = ByteBuffer.allocate(1 << 14);

    Tags tag(int kind, int type, Consumer<ByteBuffer> data) {
      int at = bytes.position();
      data.accept(bytes.putInt(kind).putInt(type).putLong(0));
      bytes.putInt(at + 8, bytes.position() - at - 16);
      return this;
    }

    Tags ints(int kind, int... values) {
      return tag(kind, 3, data -> IntStream.of(values).forEach(data::putInt));
    }

    Tags floats(int kind, double... values) {
      return tag(
          kind, 4, data -> DoubleStream.of(values).forEach(value -> data.putFloat((float) value)));
    }

    Tags text(int kind, String text) {
      return tag(kind, 10, data -> data.put(text.getBytes(ISO_8859_1)));
    }

    Tags block(int number, Runnable content) {
      ints(104, number);
      content.run();
      return ints(105, number);
    }

    Tags buffer(int from, int to) {
      return tag(
          300,
          16,
          data ->
              IntStream.range(3 * from, 3 * to)
                  .forEach(i -> data.putShort((short) steps(i % 3, i / 3))));
    }
  }

  private static Path fif(Path file, Consumer<Tags> content) throws IOException {
    Tags tags = new Tags().tag(100, 31, data -> data.putInt(0x10003).put(new byte[16]));
    tags.block(
        100,
        () -> {
          tags.block(
              101,
              () -> {
                tags.block(106, () -> tags.text(401, PATIENT).text(403, PATIENT));
                tags.text(206, PATIENT)
                    .text(212, PATIENT)
                    .ints(200, 3)
                    .floats(201, RATE_HZ)
                    .ints(204, 86_400, 250_000)
                    .floats(235, 50);
                for (String label : LABELS) {
                  tags.tag(
                      203,
                      30,
                      data ->
                          data.putLong(0)
                              .putInt(2)
                              .putFloat(3.125f)
                              .putFloat(1e-6f)
                              .put(new byte[52])
                              .putInt(107)
                              .putInt(0)
                              .put(Arrays.copyOf(label.getBytes(UTF_8), 16)));
                }
                tags.block(359, () -> tags.text(3507, "Cz:Oz"));
              });
          content.accept(tags);
        });
    return Files.write(file, Arrays.copyOf(tags.bytes.array(), tags.bytes.position()));
  }

  @Override
  protected Path write(Path folder) throws IOException {
    fif(
        folder.resolve("a_raw-1.fif"),
        tags -> tags.block(102, () -> tags.ints(208, 200).buffer(200, SAMPLES)));
    return fif(
        folder.resolve("a_raw.fif"),
        tags ->
            tags.block(
                102,
                () ->
                    tags.buffer(0, 120)
                        .buffer(120, 200)
                        .block(
                            118,
                            () -> tags.ints(115, 2).text(118, "/" + PATIENT + "/a_raw-1.fif"))));
  }

  @Test
  void timesCountFromTheFirstSampleAndASkipIsAGap(@TempDir Path folder) throws IOException {
    Path file =
        fif(
            folder.resolve("a.fif"),
            tags ->
                tags.block(
                        3810,
                        () ->
                            tags.floats(3568, 5.5, 9.25)
                                .floats(3569, 5.5, 9.75)
                                .text(206, "cue{COLON}left:BAD_chewing"))
                    .block(
                        102,
                        () ->
                            tags.ints(208, 400)
                                .ints(301, 1)
                                .buffer(0, 100)
                                .ints(301, 1)
                                .buffer(100, SAMPLES)));
    Header header = Opened.of(file).header();
    assertThat(header.startTime()).isEqualTo("1970-01-02T00:00:05.250");
    assertThat(header.gaps()).containsExactly(new Gap(100, 2));
    assertThat(header.events()).containsExactly(new Event(0.5, 0, "cue:left"));
    assertThat(header.badSegments()).containsExactly(new BadSegment(4.25, 0.5, "chewing"));
    assertThat(header.badChannels()).extracting(BadChannel::label).containsExactly("Cz");
    assertThat(header.mainsHz()).isEqualTo(50);
  }

  @Test
  void aMissingPartIsUnfinishedAndEpochsAreNoRecording(@TempDir Path folder) throws IOException {
    Path file = write(folder);
    Files.delete(folder.resolve("a_raw-1.fif"));
    assertThat(Opened.of(file).unfinished()).isTrue();
    Path epochs =
        fif(folder.resolve("a-epo.fif"), tags -> tags.block(103, () -> tags.block(373, () -> {})));
    assertThatThrownBy(() -> Opened.of(epochs)).hasMessageContaining("holds epochs");
    assertThat(RecordingFinder.find(List.of(folder)).passedOver())
        .extracting(RecordingFinder.PassedOver::path)
        .containsExactly(epochs);
  }

  @Test
  void aLongRecordingIsWrittenInPartsThatReadAsOne(@TempDir Path folder) throws IOException {
    List<Channel> channels =
        List.of(
            Channel.eeg("Fz"),
            Channel.eeg("глаз: left eye lead").withType(ChannelType.EOG),
            Channel.eeg("Pz"));
    Header header =
        Header.of(RATE_HZ, SAMPLES, channels)
            .badChannels(List.of(new BadChannel("Pz", "flat", false)))
            .build();
    List<Event> events = List.of(new Event(2.5, 0.25, "Reiz: ü"));
    try (FifRawFile out = new FifRawFile(folder.resolve("a_raw.fif"), header, events, 2500)) {
      out.write(expected(), SAMPLES);
      assertThat(out.finish()).isEmpty();
    }
    Opened opened = Opened.of(folder.resolve("a_raw.fif"));
    assertThat(Recordings.sidecars(folder.resolve("a_raw.fif"))).hasSize(2);
    assertThat(opened.rows()).isDeepEqualTo(expected());
    assertThat(opened.header().labels()).isEqualTo(header.labels());
    assertThat(opened.header().events()).isEqualTo(events);
    assertThat(opened.header().startTime()).isNull();
    assertThat(opened.header().badChannels()).extracting(BadChannel::label).containsExactly("Pz");
  }
}
