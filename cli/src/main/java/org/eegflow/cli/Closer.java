package org.eegflow.cli;

import java.util.ArrayDeque;
import java.util.Deque;
import org.eegflow.runtime.KafkaFaults;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Things to close, the last opened first. */
public final class Closer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Closer.class);

  private final Deque<AutoCloseable> open = new ArrayDeque<>();

  public synchronized <T extends AutoCloseable> T add(T thing) {
    open.push(thing);
    return thing;
  }

  @Override
  public synchronized void close() {
    while (!open.isEmpty()) {
      try {
        open.pop().close();
      } catch (Exception e) {
        LOG.warn("while stopping: {}", KafkaFaults.describe(e));
      }
    }
  }
}
