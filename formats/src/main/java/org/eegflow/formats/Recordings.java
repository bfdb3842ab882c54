package org.eegflow.formats;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.FileStart;
import org.eegflow.formats.internal.Format;
import org.eegflow.formats.internal.OpenFile;
import org.eegflow.formats.internal.binary.BrainVisionFormat;
import org.eegflow.formats.internal.binary.EdfFormat;
import org.eegflow.formats.internal.binary.GdfFormat;
import org.eegflow.formats.internal.binary.NeuroscanFormat;
import org.eegflow.formats.internal.binary.NihonKohdenFormat;
import org.eegflow.formats.internal.matlab.MatFormat;
import org.eegflow.formats.internal.text.CsvFormat;
import org.eegflow.formats.internal.text.Sidecars;

/** Opens recordings, choosing the format by content. */
public final class Recordings {
  static final String UNKNOWN =
      "is damaged or in no format that eegflow reads (EDF, BDF, GDF, Nihon Kohden, BrainVision,"
          + " Neuroscan CNT, EEGLAB, MAT, CSV); export it as EDF";

  /** In the order in which they are tried. Formats with no signature come last. */
  private static final List<Format> FORMATS =
      List.of(
          new NihonKohdenFormat(),
          new EdfFormat(),
          new GdfFormat(),
          new NeuroscanFormat(),
          new BrainVisionFormat(),
          new MatFormat(),
          new CsvFormat());

  private Recordings() {}

  /**
   * Opens a file and reads what it says about its recordings. The caller closes it.
   *
   * @throws FormatException for anything wrong with the file, a missing one included
   */
  public static RecordingFile open(Path file, ReadOptions options) throws IOException {
    try {
      return Sidecars.attach(
          file, notingOverruledRate(formatOf(file).open(file, options), options));
    } catch (FormatException e) {
      throw e;
    } catch (IOException e) {
      throw unreadable(file, e);
    } catch (UncheckedIOException e) {
      throw unreadable(file, e);
    }
  }

  /** How many recordings a file holds, found cheaply; 1 if it cannot be read. */
  public static int count(Path file) {
    try {
      return Math.max(1, formatOf(file).count(file));
    } catch (IOException | RuntimeException e) {
      return 1; // opening it says what is wrong
    }
  }

  /** Every other existing file that opening this one would read. Cheap, and never throws. */
  public static List<Path> sidecars(Path file) {
    try {
      return Stream.concat(formatOf(file).sidecars(file).stream(), Sidecars.of(file).stream())
          .distinct()
          .toList();
    } catch (IOException | RuntimeException e) {
      return List.of(); // opening it says what is wrong
    }
  }

  private static RecordingFile notingOverruledRate(RecordingFile opened, ReadOptions options) {
    Stream<String> overruled =
        opened.recordings().stream()
            .map(recording -> recording.info().header().rateHz())
            .distinct()
            .filter(rateHz -> Math.abs(rateHz / options.rateHz() - 1) > 1e-6)
            .map(
                rateHz ->
                    "the file gives a rate of "
                        + Numbers.plain(rateHz)
                        + " Hz, which was used in place of --fs "
                        + Numbers.plain(options.rateHz()));
    return OpenFile.amended(
        opened, opened.recordings(), Stream.concat(opened.warnings().stream(), overruled).toList());
  }

  static Format formatOf(Path file) throws IOException {
    FileStart start = startOf(file);
    Optional<String> problem = Unsupported.problem(start);
    if (problem.isPresent()) {
      throw new FormatException(file, problem.get());
    }
    for (Format format : FORMATS) {
      if (format.matches(start)) {
        return format;
      }
    }
    boolean samples = FileNames.extension(file).equals("eeg");
    throw new FormatException(
        file, UNKNOWN + (samples ? ", or put its BrainVision .vhdr header beside it" : ""));
  }

  private static FileStart startOf(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new FormatException(file, Unsupported.folderProblem(file));
    }
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new FormatException(file, "is a pipe or device; save the recording to a file first");
    }
    FileStart start = FileStart.of(file);
    if (start.text().isEmpty()) {
      throw new FormatException(file, "is empty (0 bytes); copy or export it again");
    }
    return start;
  }

  private static FormatException unreadable(Path file, Exception cause) {
    String problem = "cannot be read: " + cause.getMessage();
    if (cause instanceof NoSuchFileException) {
      problem =
          Files.isSymbolicLink(file)
              ? "is a link to a file that does not exist; fetch its content first"
              : "no such file; check the path";
    } else if (cause instanceof AccessDeniedException denied) {
      problem = "permission denied for " + denied.getFile() + "; make it readable";
    }
    return new FormatException(file, problem, cause);
  }
}
