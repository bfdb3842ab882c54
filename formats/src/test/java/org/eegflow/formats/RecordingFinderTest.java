package org.eegflow.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eegflow.formats.internal.FileNames;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordingFinderTest {
  private static Path file(Path folder, String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(FileNames.folder(file));
    return Files.writeString(file, text);
  }

  /** Starts as an EDF file does, which is all that a walk looks at. */
  private static Path edf(Path folder, String name) throws IOException {
    return file(folder, name, "0" + " ".repeat(255));
  }

  private static List<String> names(Path... inputs) {
    return RecordingFinder.find(List.of(inputs)).recordings().stream()
        .map(RecordingFinder.Found::name)
        .toList();
  }

  @Test
  void namesAreRelativePathsAndNeverShared(@TempDir Path folder) throws IOException {
    edf(folder, "in/s-01/EEG.edf");
    edf(folder, "in/s-01_eeg.rec");
    assertThat(names(folder.resolve("in"), edf(folder, "other/con.edf")))
        .containsExactly("s-01_EEG", "s-01_eeg~2", "_con");
  }

  @Test
  void linksAndRepeatsGiveEachRecordingOnce(@TempDir Path folder) throws IOException {
    Path file = edf(folder, "a/b.edf");
    Files.createSymbolicLink(folder.resolve("a/loop"), folder);
    Files.createSymbolicLink(folder.resolve("a/c.edf"), file);
    assertThat(names(folder, file, folder.resolve("a"))).containsExactly("a_b");
  }

  @Test
  void whatIsPassedOverIsListedWithAReason(@TempDir Path folder) throws IOException {
    edf(folder, "._a.edf");
    file(folder, "README", "Recorded in the basement.\n");
    file(folder, "old/processing_summary.txt", "");
    edf(folder, "old/a.edf");
    edf(folder, "out/a.edf");
    RecordingFinder.Result result = RecordingFinder.find(List.of(folder), folder.resolve("out"));
    assertThat(result.recordings()).isEmpty();
    assertThat(result.passedOver())
        .allMatch(each -> !each.reason().isBlank())
        .extracting(each -> FileNames.name(each.path()))
        .containsExactlyInAnyOrder("._a.edf", "README", "old", "out");
    assertThat(names(folder.resolve("old"))).containsExactly("a");
  }

  @Test
  void damagedAndNamedFilesAreTakenSoThatTheyFailByName(@TempDir Path folder) throws IOException {
    file(folder, "a.EDF", "<html>Not found</html>");
    file(folder, "b.vhdr", "");
    Files.createSymbolicLink(folder.resolve("c.edf"), folder.resolve("absent"));
    assertThat(names(folder, file(folder, "notes.txt", "hello"), folder.resolve("missing.edf")))
        .containsExactly("a", "b", "c", "notes", "missing");
  }
}
