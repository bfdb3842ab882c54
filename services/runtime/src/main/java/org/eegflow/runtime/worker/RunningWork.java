package org.eegflow.runtime.worker;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.eegflow.runtime.KafkaFaults;
import org.eegflow.runtime.Outgoing;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.runtime.host.Outbox;
import org.jspecify.annotations.Nullable;

/** One run at work on a thread of its own, and the queue that its output waits in. */
final class RunningWork implements Outbox {
  private static final int QUEUE_RECORDS = 32;
  private static final int BATCH_BYTES = 32 << 20;
  private static final long BATCH_NANOS = Duration.ofMillis(250).toNanos();

  private final BlockingQueue<Outgoing> queue = new ArrayBlockingQueue<>(QUEUE_RECORDS);
  private final List<Outgoing> last = new CopyOnWriteArrayList<>();
  private final Thread thread;
  private long toSkip;
  private volatile boolean finished;
  private volatile boolean abandoned;
  private volatile @Nullable Throwable fault;

  interface Body {
    void run(Outbox outbox) throws IOException, InterruptedException;
  }

  /** The first {@code written} records were committed by an earlier attempt. */
  RunningWork(String name, long written, Body body) {
    toSkip = written;
    thread =
        new Thread(
            () -> {
              try {
                body.run(this);
              } catch (IOException | InterruptedException | RuntimeException | Error e) {
                fault = e;
              } finally {
                finished = true;
              }
            },
            name);
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  @Override
  public void send(Outgoing record) {
    if (toSkip > 0 && !abandoned) {
      toSkip--;
      return;
    }
    try {
      do {
        if (abandoned) {
          throw new CancellationException();
        }
      } while (!queue.offer(record, 100, TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }

  @Override
  public void sendLast(Outgoing record) {
    last.add(record);
  }

  /** Gathers the output of a short while. */
  List<Outgoing> nextBatch() throws InterruptedException {
    List<Outgoing> batch = new ArrayList<>();
    long deadline = System.nanoTime() + BATCH_NANOS;
    for (int bytes = 0; bytes < BATCH_BYTES && System.nanoTime() < deadline && !isDrained(); ) {
      Outgoing record = queue.poll(5, TimeUnit.MILLISECONDS);
      if (record != null) {
        batch.add(record);
        bytes += record.size();
      }
    }
    return batch;
  }

  /** Whether the work is over and only its closing records are left. */
  boolean isDrained() {
    return finished && queue.isEmpty();
  }

  /** The closing records. Throws what the work threw. */
  List<Outgoing> closingRecords() throws IOException {
    Throwable thrown = fault;
    if (thrown instanceof UnusableRecord unusable) {
      throw unusable;
    } else if (thrown != null) {
      throw KafkaFaults.toIo(thrown);
    }
    return last;
  }

  /** The work stops at its next record. */
  void abandon() {
    abandoned = true;
  }
}
