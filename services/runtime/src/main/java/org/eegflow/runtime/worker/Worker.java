package org.eegflow.runtime.worker;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.errors.WakeupException;
import org.eegflow.runtime.host.Application;
import org.eegflow.runtime.host.Host;
import org.jspecify.annotations.Nullable;

/**
 * An application on a plain consumer, for work that takes too long for Kafka Streams. After any
 * fault it drops its session, with all that is in memory, and starts a new one from what was
 * committed.
 */
public final class Worker implements Application {
  private static final Duration PAUSE_AFTER_FAULT = Duration.ofSeconds(2);
  private static final Optional<String> JOINING = Optional.of("joining the group");

  private final Host host;
  private final String group;
  private final List<String> topics;
  private final Map<String, Object> settings;
  private final Function<Membership, Session> sessions;
  private final Thread thread;
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile @Nullable KafkaConsumer<String, byte[]> current;
  private volatile Optional<String> obstacle = JOINING;

  /** The work between two faults. All calls come from the worker's thread. */
  public interface Session extends ConsumerRebalanceListener, AutoCloseable {

    /** Polls once, and does a short piece of work. */
    void step() throws IOException, InterruptedException;

    /** See {@link Application#obstacle}. */
    default Optional<String> obstacle() {
      return Optional.empty();
    }

    @Override
    void close();
  }

  /**
   * The assignor decides whether partitions move one by one, or topics stay side by side.
   *
   * @param fetching more settings for the consumer
   */
  public Worker(
      Host host,
      String group,
      List<String> topics,
      Class<?> assignor,
      Map<String, Object> fetching,
      Function<Membership, Session> sessions) {
    this.host = host;
    this.group = group;
    this.topics = topics;
    settings = new HashMap<>(fetching);
    settings.put("group.id", group);
    settings.put("group.protocol", "classic");
    settings.put("partition.assignment.strategy", assignor.getName());
    this.sessions = sessions;
    thread = new Thread(this::work, "eegflow-" + group);
    thread.setDaemon(true);
  }

  @Override
  public String name() {
    return group;
  }

  @Override
  public void start() {
    thread.start();
  }

  @Override
  public Optional<String> obstacle() {
    return obstacle;
  }

  @Override
  public boolean isAlive() {
    return thread.isAlive();
  }

  @Override
  public double lag() {
    KafkaConsumer<String, byte[]> consumer = current;
    return consumer == null ? 0 : Application.lagOf(consumer.metrics());
  }

  @Override
  public void close() {
    closed.countDown();
    KafkaConsumer<String, byte[]> consumer = current;
    if (consumer != null) {
      consumer.wakeup();
    }
    try {
      thread.join(Duration.ofSeconds(10).toMillis());
      thread.interrupt();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void work() {
    try {
      do {
        try {
          runSession();
        } catch (WakeupException e) {
          return;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
          if (closed.getCount() > 0) {
            host.restarting(group, e);
          }
        } finally {
          obstacle =
              Optional.of(
                  closed.getCount() > 0
                      ? "starting again after a fault, which the log names"
                      : "stopped");
        }
      } while (!closed.await(PAUSE_AFTER_FAULT.toMillis(), TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void runSession() throws IOException, InterruptedException {
    KafkaConsumer<String, byte[]> consumer = host.cluster().consumer(settings);
    current = consumer;
    try (Membership membership = new Membership(host, group, consumer);
        Session session = sessions.apply(membership)) {
      consumer.subscribe(topics, session);
      while (closed.getCount() > 0) {
        session.step();
        obstacle = consumer.groupMetadata().generationId() > 0 ? session.obstacle() : JOINING;
      }
    } finally {
      current = null;
      consumer.close(CloseOptions.timeout(Duration.ofSeconds(3)));
    }
  }
}
