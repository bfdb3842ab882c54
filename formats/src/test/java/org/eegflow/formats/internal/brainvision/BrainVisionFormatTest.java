package org.eegflow.formats.internal.brainvision;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Position;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.Opened;
import org.eegflow.formats.ReaderContract;
import org.eegflow.formats.RecordingFinder;
import org.eegflow.formats.Recordings;
import org.eegflow.formats.internal.binary.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BrainVisionFormatTest extends ReaderContract {

  static Path header(Path folder, String settings) throws IOException {
    Files.writeString(
        folder.resolve("a.vmrk"),
        """
        Brain Vision Data Exchange Marker File, Version 1.0
        [Marker Infos]
        Mk1=New Segment,,1,1,0,20210309102030500000
        Mk2=New Segment,,101,1,0,20210309102041500000
        Mk3=Comment,yes\\1 no,151,2,0
        """);
    return Files.writeString(
        folder.resolve("a.vhdr"),
        """
        Brain Vision Data Exchange Header File Version 1.0
        [Channel Infos]
        Ch1=Fz,,3.125
        Ch2=Cz,,3125,nV
        Ch3=Pz,,3.125,µV
        [Coordinates]
        Ch1=1,45,90
        [Comment]
        Name=%s
        [Common Infos]
        %s
        [Common Infos]
        DataFile=a.eeg
        MarkerFile=$b.vmrk
        NumberOfChannels=3
        SamplingInterval=10000
        [Binary Infos]
        BinaryFormat=INT_16
        """
            .formatted(PATIENT, settings.replace('|', '\n')));
  }

  private static Bytes samples(boolean vectorized) {
    Bytes file = new Bytes();
    for (int i = 0; i < 3 * SAMPLES; i++) {
      file.add(2, vectorized ? steps(i / SAMPLES, i % SAMPLES) : steps(i % 3, i / 3));
    }
    return file;
  }

  @Override
  protected Path write(Path folder) throws IOException {
    samples(false).write(folder.resolve("a.eeg"));
    return header(folder, "");
  }

  @Test
  void segmentsGiveTheStartAndGapsAndMarkersCountThem(@TempDir Path folder) throws IOException {
    Header header = Opened.of(write(folder)).header();
    assertThat(header.startTime()).isEqualTo("2021-03-09T10:20:30.500");
    assertThat(header.gaps()).containsExactly(new Gap(100, 10));
    assertThat(header.events()).containsExactly(new Event(11.5, 0.02, "yes, no"));
  }

  @Test
  void coordinatesPutFzTowardsTheNose(@TempDir Path folder) throws IOException {
    Position position =
        requireNonNull(Opened.of(write(folder)).header().channels().get(0).position());
    assertThat(new double[] {position.x(), position.y(), position.z()})
        .containsExactly(new double[] {0, Math.sqrt(0.5), Math.sqrt(0.5)}, within(1e-12));
  }

  @Test
  void theSamplesLeadToTheirHeaderButCountOnce(@TempDir Path folder) throws IOException {
    Path header = write(folder);
    Path data = folder.resolve("a.eeg");
    assertThat(Opened.of(data).rows()).isDeepEqualTo(expected());
    assertThat(RecordingFinder.find(List.of(data, header, folder.resolve("a.vmrk"))).recordings())
        .hasSize(1);
  }

  @Test
  void aHeaderCannotLeadOutOfItsFolder(@TempDir Path folder) throws IOException {
    Path outside = samples(false).write(folder.resolve("b.eeg"));
    Path inner = Files.createDirectory(folder.resolve("inner"));
    for (String name : List.of("../b.eeg", "..\\b.eeg", outside.toString())) {
      Path header = header(inner, "DataFile=" + name);
      assertThatThrownBy(() -> Opened.of(header)).hasMessageContaining("'b.eeg' is missing");
      assertThat(Recordings.sidecars(header)).containsExactly(inner.resolve("a.vmrk"));
    }
  }

  @Test
  void vectorizedSamplesAreRefusedOnceCut(@TempDir Path folder) throws IOException {
    Path header = header(folder, "DataOrientation=VECTORIZED");
    samples(true).write(folder.resolve("a.eeg"));
    assertThat(Opened.of(header).rows()).isDeepEqualTo(expected());
    samples(true).resize(1000).write(folder.resolve("a.eeg"));
    assertThatThrownBy(() -> Opened.of(header)).hasMessageContaining("truncated");
  }

  @Test
  void aListedChannelThatTheDataLackIsRefused(@TempDir Path folder) throws IOException {
    write(folder);
    Path header = header(folder, "NumberOfChannels=4|[Channel Infos]|Ch4=EDF Annotations,,1,?");
    assertThatThrownBy(() -> Opened.of(header)).hasMessageContaining("annotation channel");
  }

  @Test
  void bigEndianSamplesMayFollowAnOffset(@TempDir Path folder) throws IOException {
    Bytes file = new Bytes().resize(10);
    for (int i = 0; i < 3 * SAMPLES; i++) {
      file.add(2, Short.reverseBytes((short) steps(i % 3, i / 3)));
    }
    file.write(folder.resolve("a.eeg"));
    assertThat(
            Opened.of(header(folder, "[Binary Infos]|UseBigEndianOrder=YES|DataOffset=10")).rows())
        .isDeepEqualTo(expected());
  }

  @ParameterizedTest
  @CsvSource({
    "DataType=FREQUENCYDOMAIN,spectra",
    "NumberOfChannels=999999999,limit",
    "NumberOfChannels=2,NumberOfChannels",
    "NumberOfChannels=4,channel 4",
    "SamplingInterval=0,SamplingInterval"
  })
  void anImpossibleHeaderIsRefusedWithItsCause(String setting, String cause, @TempDir Path folder)
      throws IOException {
    write(folder);
    Path header = header(folder, setting);
    assertThatThrownBy(() -> Opened.of(header))
        .isInstanceOf(FormatException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aBadIntervalIsBadTimeAndNoEvent(@TempDir Path folder) throws IOException {
    Path file = write(folder);
    Files.writeString(
        folder.resolve("a.vmrk"),
        "Mk4=Bad Interval,UserDefined,26,50,0\n",
        StandardOpenOption.APPEND);
    Header header = Opened.of(file).header();
    assertThat(header.badSegments()).containsExactly(new BadSegment(0.25, 0.5, "Bad Interval"));
    assertThat(header.events()).extracting(Event::label).containsExactly("yes, no");
  }
}
