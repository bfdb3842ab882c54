package org.eegflow.formats.internal.matlab;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.ZipException;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.FileStart;
import org.eegflow.formats.internal.Format;

/** MAT files of level 5 and version 7.3, which include EEGLAB's .set. */
public final class MatFormat implements Format {
  private static final Pattern SIGNATURE =
      Pattern.compile("(?s)MATLAB (?:5\\.0|7\\.3)|.{124}(?:\\x00\\x01IM|\\x01\\x00MI)");

  /** A .set larger than this holds its own samples, so it need not be opened to find an .fdt. */
  private static final long LARGEST_WITHOUT_SAMPLES = 16 << 20;

  interface Reading<T> {
    T read() throws IOException;
  }

  @Override
  public String name() {
    return "EEGLAB, MAT";
  }

  @Override
  public Set<String> extensions() {
    return Set.of("set", "mat");
  }

  @Override
  public boolean countsStoredTime() {
    return true;
  }

  @Override
  public boolean matches(FileStart start) {
    return SIGNATURE.matcher(start.text()).lookingAt();
  }

  @Override
  public RecordingFile open(Path file, ReadOptions options) throws IOException {
    MatFile mat = guarded(file, () -> load(file));
    try {
      return guarded(
          file,
          () -> {
            Optional<MatArray> dataset = EeglabSet.in(mat);
            return dataset.isPresent()
                ? new EeglabSet(file, dataset.get()).open(mat, options)
                : new PlainMat(file, mat, options).open();
          });
    } catch (IOException e) {
      mat.close();
      throw e;
    }
  }

  @Override
  public int count(Path file) throws IOException {
    try (MatFile mat = guarded(file, () -> load(file))) {
      return guarded(file, () -> EeglabSet.in(mat).isPresent() ? 1 : PlainMat.count(mat));
    }
  }

  @Override
  public List<Path> sidecars(Path file) throws IOException {
    if (Files.size(file) <= LARGEST_WITHOUT_SAMPLES) {
      try (MatFile mat = guarded(file, () -> load(file))) {
        return guarded(
            file,
            () -> {
              MatArray data = EeglabSet.in(mat).orElse(MatArray.EMPTY).field(0, "data");
              return data.is(MatArray.Kind.TEXT)
                  ? EeglabSet.sampleFiles(file, data.text())
                  : List.of();
            });
      }
    }
    return FileNames.withExtension(file, "fdt").stream().toList();
  }

  private static MatFile load(Path file) throws IOException {
    return FileStart.of(file).startsWith("MATLAB 7.3") ? new Mat73File(file) : new Mat5File(file);
  }

  /**
   * Turns the many ways in which a damaged file fails into one refusal. jHDF trusts the sizes and
   * links that it reads, so a damaged one can ask it for a huge array or lead it in a circle.
   */
  static <T> T guarded(Path file, Reading<T> reading) throws IOException {
    try {
      return reading.read();
    } catch (EOFException
        | ZipException
        | RuntimeException
        | OutOfMemoryError
        | StackOverflowError e) {
      boolean ours =
          e.getClass() == IllegalArgumentException.class
              && e.getStackTrace().length > 0
              && e.getStackTrace()[0].getClassName().startsWith("org.eegflow.");
      throw new FormatException(
          file,
          "is a damaged or incomplete MAT file"
              + (ours ? " (" + e.getMessage() + ")" : "")
              + "; copy or save it again",
          e);
    }
  }
}
