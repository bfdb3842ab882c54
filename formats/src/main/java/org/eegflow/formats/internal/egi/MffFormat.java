package org.eegflow.formats.internal.egi;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.SampleReader;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.FileStart;
import org.eegflow.formats.internal.Format;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.StoredRecording;
import org.eegflow.formats.internal.text.Xml;
import org.jspecify.annotations.Nullable;

/**
 * EGI's MFF. A recording is a folder, for which its {@code signal1.bin} stands; the other files are
 * that one's sidecars. So it is hashed, watched and sent like any other recording.
 */
public final class MffFormat implements Format {

  @Override
  public String name() {
    return "EGI MFF";
  }

  @Override
  public Set<String> extensions() {
    return Set.of();
  }

  @Override
  public Optional<Path> mainFile(Path folder) {
    return FileNames.extension(folder).equals("mff")
        ? Optional.of(folder.resolve(MffFolder.SIGNAL))
        : Optional.empty();
  }

  @Override
  public boolean matches(FileStart start) {
    return FileNames.stem(start.file()).equalsIgnoreCase("signal1") && start.startsWith("\1\0\0\0");
  }

  @Override
  public List<Path> sidecars(Path file) throws IOException {
    return new MffFolder(file, new Warnings()).files();
  }

  @Override
  public RecordingFile open(Path file, ReadOptions options) throws IOException {
    MffFolder folder = new MffFolder(file, new Warnings());
    refuseAverages(folder);
    Optional<Path> second = folder.file(MffFolder.PHYSIOLOGY);
    return BinaryFile.parse(
        file,
        eeg ->
            second.isEmpty()
                ? parse(folder, eeg, null)
                : BinaryFile.parse(second.get(), physiology -> parse(folder, eeg, physiology)));
  }

  private static void refuseAverages(MffFolder folder) throws IOException {
    Optional<Path> categories = folder.file("categories.xml");
    for (Xml segment :
        categories.isEmpty()
            ? List.<Xml>of()
            : Xml.read(categories.get()).all("cat", "segments", "seg")) {
      if (segment.text("name").equals("Average")
          || segment.all("keys", "key", "keyCode").stream()
              .anyMatch(key -> key.text().equals("#seg"))) {
        throw new FormatException(
            folder.signal(),
            "holds averages, not a continuous recording; use the MFF that they were made from");
      }
      folder
          .warnings()
          .add("it is segmented; the segments were laid end to end, with a gap at each cut");
    }
  }

  private static RecordingFile parse(
      MffFolder folder, BinaryFile eegFile, @Nullable BinaryFile physiologyFile)
      throws IOException {
    InfoBuilder info = new InfoBuilder(folder.signal());
    MffSignal eeg = new MffSignal(eegFile, folder.warnings());
    StoredRecording.Passes passes = eeg.scaled(MffChannels.addElectrodes(folder, eeg, info));
    try {
      if (physiologyFile != null) {
        passes =
            withPhysiology(
                folder, eeg, passes, new MffSignal(physiologyFile, folder.warnings()), info);
      } else if (folder.file("pnsSet.xml").isPresent()) {
        folder
            .warnings()
            .add("pnsSet.xml names physiology channels, but there is no " + MffFolder.PHYSIOLOGY);
      }
    } catch (FormatException e) {
      folder.warnings().addUnfinished("physiology was not read from " + e.getMessage());
    }
    MffTimes.read(folder, eeg, info);
    return folder
        .warnings()
        .finish(
            "EGI MFF",
            List.of(new StoredRecording(info.build("", true), passes)),
            () -> {
              try (physiologyFile) {
                eegFile.close();
              }
            });
  }

  /** Net Station may end the physiology one sample early; its last value is then held. */
  private static StoredRecording.Passes withPhysiology(
      MffFolder folder,
      MffSignal eeg,
      StoredRecording.Passes electrodes,
      MffSignal physiology,
      InfoBuilder info)
      throws IOException {
    long samples = Math.round((double) eeg.samples() * physiology.rateHz() / eeg.rateHz());
    if (Math.abs(physiology.samples() - samples) > 1) {
      throw new FormatException(
          folder.signal().resolveSibling(MffFolder.PHYSIOLOGY),
          "is not as long as the EEG; copy the whole folder again");
    }
    Limits.channels(folder.signal(), (long) eeg.channels() + physiology.channels());
    StoredRecording.Passes sensors =
        physiology.scaled(MffChannels.addPhysiology(folder, physiology, samples, info));
    return (channels, length) -> {
      int[] first =
          IntStream.range(0, channels.length)
              .filter(row -> channels[row] < eeg.channels())
              .toArray();
      int[] second =
          IntStream.range(0, channels.length)
              .filter(row -> channels[row] >= eeg.channels())
              .toArray();
      SampleReader left = part(electrodes, first, row -> channels[row], length);
      SampleReader right = part(sensors, second, row -> channels[row] - eeg.channels(), length);
      return (rows, count) -> Math.max(left.read(rows, count), right.read(rows, count));
    };
  }

  /** A pass that fills only some of the rows that it is given. */
  private static SampleReader part(
      StoredRecording.Passes passes, int[] own, IntUnaryOperator channelOfRow, long samples)
      throws IOException {
    if (own.length == 0) {
      return (rows, count) -> 0;
    }
    SampleReader reader = passes.start(Arrays.stream(own).map(channelOfRow).toArray(), samples);
    return (rows, count) ->
        reader.read(Arrays.stream(own).mapToObj(row -> rows[row]).toArray(float[][]::new), count);
  }
}
