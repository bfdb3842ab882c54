package org.eegflow.runtime.intake;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The folders under which a submission may name files. */
public final class AllowedRoots {
  private final Predicate<Path> allowed;

  private AllowedRoots(Predicate<Path> allowed) {
    this.allowed = allowed;
  }

  /** Only the paths that pass a test, as for the inputs of one run. */
  public static AllowedRoots only(Predicate<Path> allowed) {
    return new AllowedRoots(allowed);
  }

  /** Throws for a root that does not exist. */
  public static AllowedRoots under(List<Path> roots) throws IOException {
    List<Path> real = new ArrayList<>();
    for (Path root : roots) {
      real.add(root.toRealPath());
    }
    return new AllowedRoots(file -> isUnder(file, real));
  }

  AllowedRoots and(Path root) throws IOException {
    return new AllowedRoots(allowed.or(under(List.of(root)).allowed));
  }

  /** Follows links first. */
  private static boolean isUnder(Path file, List<Path> roots) {
    try {
      return Files.isRegularFile(file) && roots.stream().anyMatch(file.toRealPath()::startsWith);
    } catch (IOException e) {
      return false;
    }
  }

  /** The refusal does not tell whether a file outside the roots exists. */
  void check(Path file) {
    require(
        allowed.test(file),
        "%s is not a file under a root that ingestion may read (--allow-root); upload it with 'eegflow publish'",
        file.getFileName());
  }
}
