package org.eegflow.cli;

import static java.util.stream.Collectors.joining;
import static org.eegflow.dsp.internal.Checks.require;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.RecordingFinder;
import org.eegflow.formats.internal.channels.Guesses;
import org.eegflow.pipeline.Lines;
import org.jspecify.annotations.Nullable;

/** Finds the recordings that a user names, and says what was passed over. */
public final class Inputs {
  private static final int PASSED_OVER_SHOWN = 5;

  private Inputs() {}

  /** Throws for an input that does not exist, or when there is no recording at all. */
  public static RecordingFinder.Result find(List<Path> inputs, @Nullable Path excluded) {
    for (Path input : inputs) {
      require(Files.exists(input), "%s: no such file or folder", input);
    }
    RecordingFinder.Result found = RecordingFinder.find(inputs, excluded);
    List<String> lines = passedOver(found);
    lines.stream().limit(PASSED_OVER_SHOWN).map(Lines::oneLine).forEach(System.err::println);
    if (lines.size() > PASSED_OVER_SHOWN) {
      System.err.println("passed over " + (lines.size() - PASSED_OVER_SHOWN) + " more");
    }
    require(
        !found.recordings().isEmpty(),
        "no recording in %s; 'eegflow inspect FILE' says why a file is not read",
        inputs.stream().map(Path::toString).collect(joining(", ")));
    return found;
  }

  static List<String> passedOver(RecordingFinder.Result found) {
    return found.passedOver().stream()
        .map(one -> "passed over " + one.path() + ": " + one.reason())
        .toList();
  }

  /** What was odd about a file, and every guess about its channels. */
  public static List<String> warnings(RecordingFile file) {
    return Stream.concat(
            file.warnings().stream(),
            file.recordings().stream()
                .flatMap(one -> Guesses.warnings(one.info().channels()).stream()))
        .distinct()
        .toList();
  }

  public static String user() {
    return Objects.requireNonNullElse(
        System.getenv("EEGFLOW_SUBMITTER"), System.getProperty("user.name"));
  }
}
