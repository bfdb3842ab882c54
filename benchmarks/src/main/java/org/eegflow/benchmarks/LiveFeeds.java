package org.eegflow.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.logging.LogManager;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.eegflow.avro.FeedChannel;
import org.eegflow.avro.FeedChunk;
import org.eegflow.avro.FeedHeader;
import org.eegflow.avro.FeedRecord;
import org.eegflow.avro.MetricValue;
import org.eegflow.avro.MetricsRecord;
import org.eegflow.pipeline.job.Job;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.client.Follower;
import org.eegflow.schemas.SampleBytes;
import org.eegflow.schemas.Topic;

/**
 * Sends many live feeds in real time, and measures the delay from a sample to the band power that
 * it completes, as a subscriber sees it: {@code LiveFeeds BOOTSTRAP REGISTRY FEEDS SECONDS}.
 */
public final class LiveFeeds {
  private static final int HELD_SECONDS = 600;
  private static final int CHANNELS = 19;
  private static final int RATE_HZ = 256;
  private static final int CHUNKS_PER_SECOND = 4;
  private static final int CHUNK = RATE_HZ / CHUNKS_PER_SECOND;
  private static final long CHUNK_NANOS = 1_000_000_000L / CHUNKS_PER_SECOND;

  private final Cluster cluster;
  private final int feeds;
  private final int seconds;
  private final String session = Job.randomId();

  /** For each interval that has come, when it ended and how late it was, in seconds. */
  private final List<double[]> arrivals = Collections.synchronizedList(new ArrayList<>());

  private volatile long startNanos;

  private LiveFeeds(Cluster cluster, int feeds, int seconds) {
    this.cluster = cluster;
    this.feeds = feeds;
    this.seconds = seconds;
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    LogManager.getLogManager().reset();
    new LiveFeeds(
            new Cluster(args[0], args[1], Topic.DEFAULT_PREFIX, Map.of()),
            Integer.parseInt(args[2]),
            Integer.parseInt(args[3]))
        .run();
  }

  private void run() throws IOException, InterruptedException {
    List<FeedChannel> channels =
        IntStream.rangeClosed(1, CHANNELS)
            .mapToObj(i -> new FeedChannel("E" + i, "eeg", "uV"))
            .toList();
    FeedHeader header =
        new FeedHeader((double) RATE_HZ, channels, null, "live", List.of(), "benchmark");
    Random random = new Random(1);
    float[][] noise = new float[CHANNELS][RATE_HZ * 60];
    for (float[] row : noise) {
      IntStream.range(0, row.length).forEach(i -> row[i] = (float) (20 * random.nextGaussian()));
    }
    try (KafkaProducer<String, byte[]> producer = cluster.producer(Map.of());
        Follower metrics =
            new Follower(
                cluster,
                List.of(cluster.topics().of(Topic.METRICS)),
                Follower.From.NOW,
                this::hear)) {
      IntStream.range(0, feeds).forEach(feed -> send(producer, feed, header));
      producer.flush();
      startNanos = System.nanoTime();
      for (long chunk = 0; chunk < (long) seconds * CHUNKS_PER_SECOND; chunk++) {
        for (int feed = 0; feed < feeds; feed++) {
          TimeUnit.NANOSECONDS.sleep(
              originNanos(feed) + (chunk + 1) * CHUNK_NANOS - System.nanoTime());
          int from = (int) ((chunk + feed) * CHUNK % noise[0].length);
          send(
              producer,
              feed,
              new FeedChunk(chunk * CHUNK, SampleBytes.pack(noise, from, from + CHUNK)));
        }
      }
      // The first interval is 2 s long, and then one ends every second.
      int wanted = feeds * (seconds - 1);
      for (int waited = 0; arrivals.size() < wanted && waited < 600; waited++) {
        Thread.sleep(100);
      }
      metrics.catchUp();
      System.out.println(arrivals.size() + " of " + wanted + " intervals arrived");
    }
    int held = Math.max(0, seconds - HELD_SECONDS);
    System.out.println("from the cold start: " + percentiles(0));
    System.out.println("from second " + held + ": " + percentiles(held));
    double lastLate =
        List.copyOf(arrivals).stream()
            .filter(one -> one[1] > 2)
            .mapToDouble(one -> one[0])
            .max()
            .orElse(0);
    System.out.println(
        "the last interval that was over 2 s late ended at second " + Math.round(lastLate));
  }

  /** When a feed's first sample was taken. The feeds are spread over one chunk's time. */
  private long originNanos(int feed) {
    return startNanos + feed * CHUNK_NANOS / feeds;
  }

  private void send(KafkaProducer<String, byte[]> producer, int feed, Object body) {
    Future<?> unused =
        producer.send(
            cluster
                .wire()
                .to(Topic.FEEDS, Integer.toString(feed), new FeedRecord(session, body))
                .toRecord());
  }

  private void hear(ConsumerRecord<String, byte[]> record) {
    long now = System.nanoTime();
    MetricsRecord metrics = cluster.wire().decode(MetricsRecord.class, record.value());
    long origin = originNanos(Integer.parseInt(metrics.getOrigin().getRecording()));
    for (MetricValue value : metrics.getValues()) {
      if (value.getMetric().equals("alpha") && value.getChannel().equals("E1")) {
        arrivals.add(new double[] {value.getSeconds(), (now - origin) / 1e9 - value.getSeconds()});
      }
    }
  }

  private String percentiles(double fromSeconds) {
    double[] delays =
        List.copyOf(arrivals).stream()
            .filter(one -> one[0] >= fromSeconds)
            .mapToDouble(one -> one[1])
            .sorted()
            .toArray();
    return delays.length == 0
        ? "none"
        : String.format(
            Locale.ROOT,
            "delay %.2f s median, %.2f s at the 99th percentile, %.2f s at most",
            delays[delays.length / 2],
            delays[(int) (delays.length * 0.99)],
            delays[delays.length - 1]);
  }
}
