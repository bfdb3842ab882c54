package org.eegflow.formats;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.eegflow.formats.internal.FileStart;
import org.eegflow.formats.internal.Formats;

/** Files that people take for readable recordings, each with what to do about it. */
final class Unsupported {
  private static final String EXPORT =
      "which eegflow does not read; export it as EDF or BrainVision";
  private static final String UNPACK = "; unpack it first";

  private record Kind(Pattern start, String problem) {
    Kind(String start, String problem) {
      this(Pattern.compile(start, Pattern.DOTALL), problem);
    }
  }

  private static final List<Kind> KINDS =
      List.of(
          new Kind(
              "(?i)(?:\\xEF\\xBB\\xBF)?\\s*+(?:<(?:\\?xml|!--)[^>]*+>\\s*+){0,9}<(?:!doctype html|html|head|body)",
              "is an HTML page, not a recording; the download probably failed, so fetch it again"),
          new Kind(
              "version https://git-lfs",
              "is a Git LFS pointer, not the recording itself; run git lfs pull"),
          new Kind(
              "[./]*(?:git/)?annex/objects/",
              "is a git-annex pointer, not the recording itself; run datalad get"),
          new Kind(
              "PK\\x03\\x04",
              "is a zip archive or an Excel workbook; unpack it, or save the sheet as CSV"),
          new Kind("\\xD0\\xCF\\x11\\xE0", "is an Excel or Office file; save the sheet as CSV"),
          new Kind("\\x1F\\x8B\\x08", "is compressed with gzip" + UNPACK),
          new Kind(
              "BZh\\d1AY|\\xFD7zXZ|7z\\xBC\\xAF|Rar!\\x1A|\\x28\\xB5\\x2F\\xFD|.{257}ustar",
              "is an archive" + UNPACK),
          new Kind(
              "(?:RIFF.{4}|RF64.{4}(?:.{4})?)CNT ", "is an ANT Neuro (EEProbe) file, " + EXPORT),
          new Kind("\\x89HDF", "is an HDF5 or NWB file, " + EXPORT),
          new Kind("\\x93NUMPY", "is a NumPy array, with no labels or rate; save it as CSV or MAT"),
          new Kind(
              "%PDF-|\\x89PNG|\\xFF\\xD8\\xFF|GIF8[79]a", "is a picture or PDF, not a recording"));

  private Unsupported() {}

  static String folderProblem(Path folder) {
    if (Formats.isRecordingFolder(folder) && Files.isReadable(folder)) {
      return "is a recording's folder without its file of samples; copy the whole folder again";
    }
    return Files.isReadable(folder)
        ? "is a folder; name a recording inside it"
        : "permission denied for this folder; make it readable";
  }

  static Optional<String> problem(FileStart start) {
    return KINDS.stream()
        .filter(kind -> kind.start().matcher(start.text()).lookingAt())
        .map(Kind::problem)
        .findFirst();
  }
}
