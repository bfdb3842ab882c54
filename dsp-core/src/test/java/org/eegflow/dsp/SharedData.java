package org.eegflow.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Finds the outside test data, which lies beside the project and is never committed. */
public final class SharedData {
  private SharedData() {}

  /** A path under {@code ../shared}. Where it is absent the test skips, except in CI. */
  public static Path path(String relative) {
    Path path =
        Path.of(System.getProperty("eegflow.root", ".."), "..", "shared", relative).normalize();
    if (Boolean.getBoolean("eegflow.requireShared")) {
      assertThat(path).as("outside test data, which CI requires").exists();
    }
    assumeTrue(Files.exists(path), "needs the outside test data at ../shared/" + relative);
    return path;
  }
}
