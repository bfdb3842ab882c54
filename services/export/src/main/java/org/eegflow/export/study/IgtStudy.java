package org.eegflow.export.study;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.export.Manifest;
import org.eegflow.export.SafeFiles;
import org.eegflow.pipeline.Faults;
import org.jspecify.annotations.Nullable;

/**
 * The figures and tables of the Iowa Gambling Task study. They are made from the subjects' result
 * files, so they cover earlier runs too.
 */
public final class IgtStudy {
  private static final String NAME = "igt";

  private static final String FOLDER = "study";

  private IgtStudy() {}

  /**
   * Writes {@code study/} from those of some finished recordings whose recipe asks for it. Each
   * file is replaced atomically.
   *
   * @return a warning for each subject who is left out of something
   */
  public static List<String> write(Path outFolder, List<Path> recordingFolders) throws IOException {
    List<String> warnings = new ArrayList<>();
    List<Subject> subjects = read(recordingFolders, warnings);
    Balance balance = new Balance(subjects, warnings::add);
    MeanPowers powers = new MeanPowers(subjects);
    if (subjects.isEmpty()) {
      return warnings;
    }
    byte[][] figures = new byte[2][];
    Parallel.forEach(2, i -> figures[i] = i == 0 ? balance.figure() : powers.figure());
    Path folder = outFolder.resolve(FOLDER);
    replace(folder, "balance", balance.isEmpty() ? null : balance.table(), figures[0]);
    replace(folder, "band_power", powers.isEmpty() ? null : powers.table(), figures[1]);
    return warnings;
  }

  private static List<Subject> read(List<Path> folders, List<String> warnings) {
    Subject[] subjects = new Subject[folders.size()];
    String[] faults = new String[folders.size()];
    Parallel.forEach(
        folders.size(),
        i -> {
          Path folder = folders.get(i).toAbsolutePath();
          String name = String.valueOf(folder.getFileName());
          try {
            JsonNode manifest = Manifest.read(requireNonNull(folder.getParent()), name).tree();
            if (manifest.path("recipe").path("study").asText().equals(NAME)) {
              subjects[i] = Subject.read(folder, manifest);
            }
          } catch (IOException e) {
            faults[i] = name + " is left out of the study: " + Faults.describe(e);
          }
        });
    Stream.of(faults).filter(Objects::nonNull).forEach(warnings::add);
    return Stream.of(subjects)
        .filter(Objects::nonNull)
        .sorted(Comparator.comparing(Subject::name))
        .toList();
  }

  /** With no table there is nothing to show, and an earlier run's files would mislead. */
  private static void replace(Path folder, String stem, @Nullable String table, byte[] figure)
      throws IOException {
    if (table == null) {
      Files.deleteIfExists(folder.resolve(stem + ".csv"));
      Files.deleteIfExists(folder.resolve(stem + ".png"));
    } else {
      SafeFiles.replace(folder.resolve(stem + ".csv"), table.getBytes(UTF_8));
      SafeFiles.replace(folder.resolve(stem + ".png"), figure);
    }
  }

  static String cell(double value) {
    return Double.isFinite(value) ? Numbers.plain(value) : "";
  }
}
