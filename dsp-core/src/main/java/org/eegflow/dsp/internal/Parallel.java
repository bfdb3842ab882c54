package org.eegflow.dsp.internal;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Spreads independent pieces of work over the cores. */
public final class Parallel {
  /** Below this many values, waking another thread costs more than it saves. */
  private static final long WORTH_SHARING = 50_000;

  private static final int CORES = Runtime.getRuntime().availableProcessors();
  private static final AtomicInteger OCCUPIED = new AtomicInteger();

  private Parallel() {}

  /**
   * Runs work that keeps a core busy for long. While such work fills every core, {@link #forEach}
   * shares nothing, since its helpers could only take turns with it.
   */
  public static void occupyCore(Runnable work) {
    counted(1, work);
  }

  /** Lends out an occupied core during a long wait. */
  public static void leaveCore(Runnable wait) {
    counted(-1, wait);
  }

  private static void counted(int cores, Runnable work) {
    OCCUPIED.addAndGet(cores);
    try {
      work.run();
    } finally {
      OCCUPIED.addAndGet(-cores);
    }
  }

  /** As {@link #forEach(int, IntConsumer)}, but on this thread if the work touches few values. */
  public static void forEach(int count, long values, IntConsumer work) {
    if (values < WORTH_SHARING) {
      inTurn(count, work);
    } else {
      forEach(count, work);
    }
  }

  /**
   * Runs {@code work} for 0 to {@code count - 1} and waits. Each piece must write only its own
   * output, and the pieces must not depend on the number of cores: then the bits do not either.
   */
  public static void forEach(int count, IntConsumer work) {
    if (count == 1 || CORES == 1 || OCCUPIED.get() >= CORES) {
      inTurn(count, work);
      return;
    }
    // A parallel stream would rethrow a copy of the fault that has lost its message.
    Throwable[] faults = new Throwable[count];
    IntStream.range(0, count)
        .parallel()
        .forEach(
            piece -> {
              try {
                work.accept(piece);
              } catch (RuntimeException | Error fault) {
                faults[piece] = fault;
              }
            });
    for (Throwable fault : faults) {
      if (fault instanceof RuntimeException exception) {
        throw exception;
      } else if (fault instanceof Error error) {
        throw error;
      }
    }
  }

  private static void inTurn(int count, IntConsumer work) {
    for (int piece = 0; piece < count; piece++) {
      work.accept(piece);
    }
  }
}
