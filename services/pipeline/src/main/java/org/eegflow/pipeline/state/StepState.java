package org.eegflow.pipeline.state;

import java.util.concurrent.atomic.AtomicReference;

/**
 * What one step remembers about one signal. A host can save it after any chunk and restore it
 * elsewhere, so a step needs no code for either: it asks for its cells by name when it starts, and
 * gets them back as it left them.
 */
public final class StepState {
  private final JobState job;
  private final String prefix;

  StepState(JobState job, String prefix) {
    this.job = job;
    this.prefix = prefix;
  }

  /** Counters, zero at first. They are saved whole, so keep them few. */
  public long[] longs(String name, int count) {
    return job.cell(prefix + name, Cell.Longs.class, saved -> new Cell.Longs(count, saved)).values;
  }

  /** Numbers, zero at first. They are saved whole whenever one has changed. */
  public double[] doubles(String name, int count) {
    return job.cell(prefix + name, Cell.Doubles.class, saved -> new Cell.Doubles(count, saved))
        .values;
  }

  /** One text, empty at first. */
  public AtomicReference<String> text(String name) {
    return job.cell(prefix + name, Cell.Text.class, Cell.Text::new).value;
  }

  /** The place for anything large: each block is saved once. */
  public BlockQueue blocks(String name) {
    return job.queue(prefix + name + "/", longs(name + ".range", 2));
  }

  /** A sliding stretch of a signal. */
  public SampleBuffer buffer(String name) {
    return new SampleBuffer(blocks(name), longs(name + ".span", 3));
  }
}
