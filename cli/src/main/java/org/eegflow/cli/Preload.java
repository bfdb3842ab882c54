package org.eegflow.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.job.Sha256;
import org.eegflow.pipeline.recipe.Recipes;

/** Has an idle core load what every run needs, while the first one reads the command line. */
final class Preload {
  private Preload() {}

  static void start() {
    Thread thread = new Thread(Preload::load, "eegflow-preload");
    thread.setDaemon(true);
    // The run meets the same fault, and reports it.
    thread.setUncaughtExceptionHandler((failed, fault) -> {});
    thread.start();
  }

  private static void load() {
    String recipe = Recipes.load("spectrogram", List.of()).toJson();
    // Enough for the hash to be compiled before the first recording needs it.
    Sha256.of(new byte[2 << 20]);
    try {
      Json.read(recipe);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
