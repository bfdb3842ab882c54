package org.eegflow.formats.internal.bids;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.binary.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BidsTest extends ReaderContract {
  private static final String OWN = "sub-01/ses-a/eeg/sub-01_ses-a_task-rest_";

  private static Path save(Path root, String name, String text) throws IOException {
    Files.createDirectories(FileNames.folder(root.resolve(name)));
    return Files.writeString(root.resolve(name), text);
  }

  @Override
  protected Path write(Path root) throws IOException {
    save(root, "dataset_description.json", "{}");
    save(root, "participants.tsv", "participant_id\tname\nsub-01\t" + PATIENT + "\n");
    save(
        root,
        "task-rest_eeg.json",
        "{\"PowerLineFrequency\": 60, \"EEGReference\": \"A1 and A2\", \"Instructions\": \""
            + PATIENT
            + "\"}");
    save(root, "sub-01/sub-01_eeg.json", "\uFEFF{\"PowerLineFrequency\": 50}");
    save(root, "task-rest_channels.tsv", "name\ttype\tstatus\nFz\tVEOG\tgood\n");
    save(root, "task-other_channels.tsv", "name\ttype\tstatus\nFz\tECG\tbad\n");
    save(
        root,
        "sub-01/sub-01_channels.tsv",
        "\uFEFFname\ttype\tstatus\tstatus_description\nFz\tEEG\tn/a\tn/a\nCz\tn/a\tbad\t"
            + PATIENT
            + " pulled it off\n");
    save(
        root,
        "task-rest_events.tsv",
        "onset\tduration\ttrial_type\n0.5\tn/a\tgo\n1\t0.5\tBAD_yawn\n");
    save(
        root,
        "sub-01/ses-a/sub-01_ses-a_scans.tsv",
        "filename\tacq_time\toperator\neeg/sub-01_ses-a_task-other_eeg.edf\t1900-01-01T00:00:00\tn/a\neeg/sub-01_ses-a_task-rest_eeg.edf\t1920-05-06T07:08:09.5Z\t"
            + PATIENT
            + "\n");
    Path folder = Files.createDirectories(root.resolve("sub-01/ses-a/eeg"));
    Bytes samples = new Bytes();
    IntStream.range(0, 3 * SAMPLES).forEach(i -> samples.add(2, steps(i % 3, i / 3)));
    samples.write(folder.resolve("samples.eeg"));
    return save(
        root,
        OWN + "eeg.vhdr",
        """
        Brain Vision Data Exchange Header File Version 1.0
        [Common Infos]
        DataFile=samples.eeg
        NumberOfChannels=3
        SamplingInterval=10000
        [Binary Infos]
        BinaryFormat=INT_16
        [Channel Infos]
        Ch1=Fz,,3.125
        Ch2=Cz,,3.125
        Ch3=Pz,,3.125
        """);
  }

  @Test
  void descriptionsMergeAndOnlyTheNearestTableCounts(@TempDir Path root) throws IOException {
    Opened opened = Opened.of(write(root));
    Header header = opened.header();
    assertThat(header.mainsHz()).isEqualTo(50);
    assertThat(header.reference().channels()).containsExactly("A1", "A2");
    assertThat(header.badChannels()).extracting(BadChannel::label).containsExactly("Cz");
    assertThat(header.startTime()).isEqualTo("1920-05-06T07:08:09.500");
    assertThat(header.events()).extracting(Event::label).containsExactly("go");
    assertThat(header.badSegments()).containsExactly(new BadSegment(1, 0.5, "yawn"));
    assertThat(opened.warnings()).isEmpty();
  }

  @Test
  void theTableTypesChannelsWhateverTheirNamesAndSaysWhatItCannotMatch(@TempDir Path root)
      throws IOException {
    Path file = write(root);
    save(root, OWN + "channels.tsv", "name\ttype\nFz\tHEOG\ncz\tMEGMAG\nT9\tEEG\n");
    save(root, OWN + "eeg.json", "{\"SamplingFrequency\": 128}");
    Opened opened = Opened.of(file);
    assertThat(opened.header().channels())
        .extracting(Channel::type)
        .containsExactly(ChannelType.EOG, ChannelType.OTHER, ChannelType.EEG);
    assertThat(opened.warned()).contains("lacks (T9)", "128 Hz");
  }

  @Test
  void aChannelThatTheTableCallsNoEegDoesNotSetTheRate(@TempDir Path root) throws IOException {
    Path table = save(root, "channels.tsv", "name\ttype\nC4\tECG\n");
    RecordingInfo info =
        new InfoBuilder(table)
            .channel("C3", "uV", 100, 300)
            .channel("C4", "uV", 400, 1200)
            .gap(400, 5)
            .build("", false);
    Header header = ChannelsTable.applied(table, info, warning -> {}).header();
    assertThat(header.rateHz()).isEqualTo(100);
    assertThat(header.gaps()).containsExactly(new Gap(100, 5));
  }

  @Test
  void aWalkPassesOverDerivativesAndSourcesAndTablesOfBehaviour(@TempDir Path root)
      throws IOException {
    Path file = write(root);
    for (String other :
        List.of("derivatives/x/a_eeg.edf", "sourcedata/b.edf", "sub-01/beh/sub-01_beh.csv")) {
      save(root, other, "0" + " ".repeat(255));
    }
    assertThat(RecordingFinder.find(List.of(root)).recordings())
        .extracting(RecordingFinder.Found::path)
        .containsExactly(file);
    assertThat(RecordingFinder.find(List.of(root.resolve("sourcedata"))).recordings()).hasSize(1);
  }
}
