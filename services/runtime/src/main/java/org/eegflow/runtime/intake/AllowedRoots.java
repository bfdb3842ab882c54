package org.eegflow.runtime.intake;

import static org.eegflow.dsp.Checks.require;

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

  /** Only the files whose real path passes a test, as for the inputs of one run. */
  public static AllowedRoots only(Predicate<Path> realPathAllowed) {
    return new AllowedRoots(realPathAllowed);
  }

  /** Throws for a root that does not exist. */
  public static AllowedRoots under(List<Path> roots) throws IOException {
    List<Path> real = new ArrayList<>();
    for (Path root : roots) {
      real.add(root.toRealPath());
    }
    return new AllowedRoots(file -> real.stream().anyMatch(file::startsWith));
  }

  AllowedRoots and(Path root) throws IOException {
    return new AllowedRoots(allowed.or(under(List.of(root)).allowed));
  }

  /** Follows links first. The refusal does not tell whether a file outside the roots exists. */
  void check(Path file) {
    boolean inside;
    try {
      inside = Files.isRegularFile(file) && allowed.test(file.toRealPath());
    } catch (IOException e) {
      inside = false;
    }
    require(
        inside,
        "%s is not a file under a root that ingestion may read (--allow-root); upload it with 'eegflow publish'",
        file.getFileName());
  }
}
