package org.eegflow.formats.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.eegflow.formats.internal.brainvision.BrainVisionFormat;
import org.eegflow.formats.internal.edf.EdfFormat;
import org.eegflow.formats.internal.egi.EgiRawFormat;
import org.eegflow.formats.internal.egi.MffFormat;
import org.eegflow.formats.internal.fif.FifFormat;
import org.eegflow.formats.internal.gdf.GdfFormat;
import org.eegflow.formats.internal.matlab.MatFormat;
import org.eegflow.formats.internal.neuroscan.NeuroscanFormat;
import org.eegflow.formats.internal.nihonkohden.NihonKohdenFormat;
import org.eegflow.formats.internal.persyst.PersystFormat;
import org.eegflow.formats.internal.text.CsvFormat;
import org.eegflow.formats.internal.xdf.XdfFormat;

/** The one list of the formats that are read. */
public final class Formats {
  /** In the order in which they are tried. Formats with no signature come last. */
  public static final List<Format> ALL =
      List.of(
          new NihonKohdenFormat(),
          new EdfFormat(),
          new GdfFormat(),
          new NeuroscanFormat(),
          new FifFormat(),
          new XdfFormat(),
          new MffFormat(),
          new BrainVisionFormat(),
          new MatFormat(),
          new PersystFormat(),
          new EgiRawFormat(),
          new CsvFormat());

  private Formats() {}

  /** Whether a path is a folder that is one recording. */
  public static boolean isRecordingFolder(Path path) {
    return mainFileIn(path).isPresent();
  }

  /** The file that stands for a recording that is a folder; any other path itself. */
  public static Path mainFile(Path path) {
    return mainFileIn(path).filter(Files::exists).orElse(path);
  }

  /** The recording as its user sees it: the folder that a file stands for, or else the file. */
  public static Path whole(Path file) {
    Path folder = FileNames.folder(file);
    return mainFileIn(folder)
            .filter(main -> FileNames.name(main).equals(FileNames.name(file)))
            .isPresent()
        ? Objects.requireNonNullElse(file.getParent(), folder)
        : file;
  }

  private static Optional<Path> mainFileIn(Path path) {
    return ALL.stream()
        .flatMap(format -> format.mainFile(path).stream())
        .findFirst()
        .filter(main -> Files.isDirectory(path));
  }
}
