package org.eegflow.cleaning;

import static org.eegflow.cleaning.Workpiece.text;
import static org.eegflow.dsp.internal.Checks.require;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.eegflow.dsp.ica.Components;
import org.eegflow.dsp.ica.IcLabel;
import org.eegflow.dsp.ica.IcLabelRuntime;
import org.eegflow.dsp.ica.Verdict;
import org.eegflow.dsp.signal.Channel;

/** A user's copy of ICLabel's ONNX file, and the add-on that can run it. */
record ModelFile(String name, Path path, IcLabelRuntime runtime) {
  /** Services on a cluster set this to the folders that models may come from. */
  static final String ROOTS_PROPERTY = "eegflow.modelRoots";

  /** The real file has some 12 MB. */
  private static final long MOST_BYTES = 100_000_000;

  static ModelFile find(String name) {
    Path path = locate(name);
    IcLabelRuntime runtime =
        ServiceLoader.load(IcLabelRuntime.class)
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "ica.model needs the ONNX add-on; get it by running"
                            + " 'mvn -Ponnx -DskipTests package' in eegflow's folder, or leave model out"
                            + " to use the built-in classifier"));
    return new ModelFile(name, path, runtime);
  }

  List<Verdict> classify(Components components, List<Channel> channels) {
    try {
      return IcLabel.classify(components, channels, runtime, Files.readAllBytes(path));
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "The model " + name + " cannot be read; check its permissions", e);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          text(
              "The model %s does not work as ICLabel: %s; use the ICLabelNet.onnx of mne-icalabel",
              name, String.valueOf(e.getMessage())),
          e);
    }
  }

  private static Path locate(String name) {
    Optional<Path> real = realPath(name).filter(Files::isRegularFile);
    String roots = System.getProperty(ROOTS_PROPERTY);
    // One message for both faults, so that it says nothing about files outside the roots.
    require(
        roots == null || real.filter(path -> isUnder(path, roots)).isPresent(),
        "The model %s is not a file under a folder that this cluster allows models from; ask its operator to put it there",
        name);
    require(real.isPresent(), "The model %s is not a file; check ica.model", name);
    require(
        real.get().toFile().length() <= MOST_BYTES,
        "The model %s has over %s MB, so it is not ICLabel; check ica.model",
        name,
        MOST_BYTES / 1_000_000);
    return real.get();
  }

  private static boolean isUnder(Path path, String roots) {
    return Stream.of(roots.split(File.pathSeparator))
        .filter(root -> !root.isBlank())
        .flatMap(root -> realPath(root).stream())
        .anyMatch(path::startsWith);
  }

  private static Optional<Path> realPath(String name) {
    try {
      return Optional.of(Path.of(name).toRealPath());
    } catch (IOException | InvalidPathException e) {
      return Optional.empty();
    }
  }
}
