package org.eegflow.formats;

import static java.util.stream.Collectors.joining;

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
import org.eegflow.formats.internal.Formats;
import org.eegflow.formats.internal.Interpretation;
import org.eegflow.formats.internal.OpenFile;
import org.eegflow.formats.internal.Sidecars;

/** Opens recordings, choosing the format by content. */
public final class Recordings {
  static final String UNKNOWN =
      Formats.ALL.stream()
          .map(Format::name)
          .collect(
              joining(
                  ", ", "is damaged or in no format that eegflow reads (", "); export it as EDF"));

  private Recordings() {}

  /**
   * Opens a file, or an MFF folder, and reads what it says about its recordings. The caller closes
   * it.
   *
   * @throws FormatException for anything wrong with the file, a missing one included
   */
  public static RecordingFile open(Path file, ReadOptions options) throws IOException {
    try {
      Path main = Formats.mainFile(file);
      Format format = formatOf(main);
      RecordingFile opened = format.open(main, options);
      try {
        return Interpretation.of(notingOverruledRate(opened, options), format, sidecarsOf(main));
      } catch (IOException | RuntimeException e) {
        opened.close();
        throw e;
      }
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
      Path main = Formats.mainFile(file);
      return Stream.of(List.of(main), formatOf(main).sidecars(main), sidecarsOf(main).files())
          .flatMap(List::stream)
          .filter(other -> !other.equals(file))
          .distinct()
          .toList();
    } catch (IOException | RuntimeException e) {
      return List.of(); // opening it says what is wrong
    }
  }

  /** A recording that is a folder holds all that belongs to it. */
  private static Sidecars sidecarsOf(Path main) {
    return Formats.whole(main).equals(main) ? Sidecars.of(main) : Sidecars.NONE;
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
    for (Format format : Formats.ALL) {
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
