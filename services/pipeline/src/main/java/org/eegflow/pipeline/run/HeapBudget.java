package org.eegflow.pipeline.run;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.concurrent.Semaphore;
import org.eegflow.dsp.internal.Parallel;

/**
 * Shares the heap among jobs that hold whole recordings: one that could never fit is refused before
 * it reads a sample, and one that does not fit now waits for the others.
 */
final class HeapBudget {
  private static final int TOTAL_MIB = (int) (Runtime.getRuntime().maxMemory() * 0.85 / (1 << 20));
  private static final Semaphore FREE_MIB = new Semaphore(TOTAL_MIB, true);

  private HeapBudget() {}

  /** What one chain holds. */
  static final class Claim {
    private int mib;

    void take(long bytes) {
      long wanted = (bytes + (1 << 20) - 1) >> 20;
      require(
          wanted <= TOTAL_MIB,
          "cleaning this recording needs %s MiB of memory, and this process can give it %s MiB; set"
              + " EEGFLOW_JAVA_OPTS=-Xmx%sg, or select fewer channels or resample first",
          wanted,
          TOTAL_MIB,
          (long) Math.ceil(wanted / 0.75 / 1024));
      if (wanted > 0) {
        Parallel.leaveCore(() -> FREE_MIB.acquireUninterruptibly((int) wanted));
        mib += (int) wanted;
      }
    }

    void release() {
      FREE_MIB.release(mib);
      mib = 0;
    }
  }
}
