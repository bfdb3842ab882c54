package org.eegflow.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.eegflow.dsp.filter.Butterworth;
import org.eegflow.dsp.filter.IirFilter;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.spectrum.Periodogram;
import org.eegflow.dsp.spectrum.Taper;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.job.Sha256;
import org.eegflow.pipeline.recipe.Recipes;

/** Loads and compiles ahead, on a core that would idle while a run starts or ends. */
final class Preload {
  private static final int SAMPLES = 1024;
  private static final int ROUNDS = 200;

  private Preload() {}

  static void start() {
    inBackground(Preload::load);
  }

  static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "eegflow-preload");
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
    compileKernels();
  }

  /** Each job would otherwise run the slow first form of these, and then wait for the compiler. */
  private static void compileKernels() {
    Periodogram periodogram = new Periodogram(Taper.hann(SAMPLES), 256);
    List<IirFilter> filters = List.of(Butterworth.bandpass(5, 1, 40, 256));
    float[][] silence = new float[8][SAMPLES];
    for (int round = 0; round < ROUNDS; round++) {
      periodogram.densities(silence, filters, new Span(0, 1));
    }
  }
}
