package org.eegflow.runtime.results;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.RangeAssignor;
import org.apache.kafka.common.TopicPartition;
import org.eegflow.avro.SpectrogramRecord;
import org.eegflow.pipeline.Scratch;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.run.JobDestination;
import org.eegflow.pipeline.step.Service;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.KafkaFaults;
import org.eegflow.runtime.Outgoing;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.runtime.codec.ResultEncoder;
import org.eegflow.runtime.codec.Slip;
import org.eegflow.runtime.host.Application;
import org.eegflow.runtime.host.Host;
import org.eegflow.runtime.worker.Membership;
import org.eegflow.runtime.worker.Worker;
import org.eegflow.schemas.Topic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The export service. It reads the same partition of every result topic, journals each run's
 * records and commits their offsets, so a feed may run for days. A run that is whole is written on
 * another thread; its outcome is published, and only then is its journal deleted.
 */
public final class ExportSession implements Worker.Session {
  private static final Logger LOG = LoggerFactory.getLogger(ExportSession.class);
  private static final long CHECKPOINT_NANOS = Duration.ofSeconds(3).toNanos();
  private static final Duration PAUSE_AFTER_FAULT = Duration.ofSeconds(3);

  /** Longer than any topic keeps the rest of a run. */
  private static final Duration FORGOTTEN_AFTER = Duration.ofDays(14);

  private static final String FINISHED = "v1 finished ";

  private final Host host;
  private final Settings settings;
  private final Membership membership;
  private final KafkaConsumer<String, byte[]> consumer;
  private final ExecutorService writer = Executors.newSingleThreadExecutor();
  private final Map<Run, Gathering> runs = new LinkedHashMap<>();
  private final Map<Run, Writing> writing = new HashMap<>();
  private final Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();

  private final List<Outgoing> letters = new ArrayList<>();
  private long checkpointNanos = System.nanoTime();

  /**
   * Where export writes.
   *
   * @param journals a folder that every instance of the service sees
   * @param durable whether journals are forced to disk before their offsets are committed
   * @param patience how long to keep trying a job whose files cannot be written
   */
  public record Settings(
      JobDestination destination, Path journals, boolean durable, Duration patience) {}

  private record Run(int partition, String id) {}

  private record Writing(
      Future<JobDestination.Finished> result,
      Instant firstTry,
      Instant lastTry,
      boolean failedBefore) {}

  public static Application application(Host host, Settings settings) {
    return new Worker(
        host,
        host.topics().group(Service.EXPORT, false),
        host.topics().exportInputs(),
        RangeAssignor.class,
        Cluster.UNHURRIED,
        membership -> new ExportSession(host, settings, membership));
  }

  private ExportSession(Host host, Settings settings, Membership membership) {
    this.host = host;
    this.settings = settings;
    this.membership = membership;
    consumer = membership.consumer();
  }

  @Override
  public void step() throws IOException, InterruptedException {
    for (ConsumerRecord<String, byte[]> record :
        consumer.poll(Duration.ofMillis(writing.isEmpty() ? 100 : 10))) {
      take(record);
      offsets.put(
          new TopicPartition(record.topic(), record.partition()),
          new OffsetAndMetadata(record.offset() + 1));
    }
    if (System.nanoTime() - checkpointNanos > CHECKPOINT_NANOS) {
      commit(List.of(), Map.of());
    }
    for (Map.Entry<Run, Gathering> run : List.copyOf(runs.entrySet())) {
      try {
        advance(run.getKey(), run.getValue());
      } catch (UnusableRecord e) {
        letters.add(
            host.deadLetter(
                endTopic(), run.getKey().partition(), -1, "an end record: " + e.getMessage()));
        offsets.computeIfAbsent(
            new TopicPartition(endTopic(), run.getKey().partition()),
            at -> new OffsetAndMetadata(consumer.position(at)));
        forget(run.getKey());
      }
    }
  }

  @Override
  public Optional<String> obstacle() {
    return writing.values().stream().anyMatch(Writing::failedBefore)
        ? Optional.of("cannot write a job's files; check the results folder")
        : Optional.empty();
  }

  @Override
  public void onPartitionsAssigned(Collection<TopicPartition> assigned) {
    Set<TopicPartition> ends =
        assigned.stream().filter(one -> one.topic().equals(endTopic())).collect(Collectors.toSet());
    Map<TopicPartition, OffsetAndMetadata> committed = consumer.committed(ends);
    for (TopicPartition end : ends) {
      String note =
          Optional.ofNullable(committed.get(end)).map(OffsetAndMetadata::metadata).orElse("");
      try (Stream<Path> folders = Files.list(Files.createDirectories(folderOf(end.partition())))) {
        for (Path folder : folders.toList()) {
          String id = String.valueOf(folder.getFileName());
          if (note.equals(FINISHED + id) || id.startsWith(".")) {
            Scratch.delete(folder);
          } else {
            runs.put(new Run(end.partition(), id), new Gathering(folder, host.wire()));
          }
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    writing.keySet().retainAll(runs.keySet());
  }

  /** What was not committed comes again, to whoever gets the partition. */
  @Override
  public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
    runs.clear();
    offsets.clear();
    letters.clear();
  }

  @Override
  public void close() {
    writer.shutdownNow();
    try {
      writer.awaitTermination(5, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void take(ConsumerRecord<String, byte[]> record) throws IOException {
    host.telemetry().consumed(Service.EXPORT, Math.max(0, record.serializedValueSize()));
    try {
      SpecificRecord decoded = host.wire().decode(record);
      Optional<Run> run = Gathering.runOf(decoded).map(id -> new Run(record.partition(), id));
      if (run.isEmpty() || writing.containsKey(run.get())) {
        return;
      }
      Gathering gathering = runs.get(run.get());
      if (gathering == null) {
        gathering =
            new Gathering(folderOf(record.partition()).resolve(run.get().id()), host.wire());
        runs.put(run.get(), gathering);
      }
      if (decoded instanceof SpectrogramRecord picture && picture.getOrigin().getLive()) {
        showEarly(gathering, picture);
      }
      gathering.add(record, decoded);
    } catch (UnusableRecord e) {
      letters.add(host.deadLetter(record, e));
    }
  }

  private void showEarly(Gathering gathering, SpectrogramRecord picture) {
    try {
      gathering.showEarly(picture, settings.destination());
    } catch (IOException e) {
      LOG.warn(
          "job {}: a picture cannot be written now, and will be when the feed ends",
          picture.getOrigin().getJobId());
    }
  }

  private void advance(Run run, Gathering gathering) throws IOException, InterruptedException {
    Writing attempt = writing.get(run);
    if (attempt != null && !attempt.result().isDone()) {
      return;
    }
    Optional<Outcome> outcome = gathering.outcome(() -> isCaughtUp(run.partition()));
    if (outcome.isEmpty()) {
      if (gathering.silence().compareTo(FORGOTTEN_AFTER) > 0) {
        forget(run);
      }
    } else if (attempt == null) {
      // Once its offsets are committed, none of its records can come again and start it anew.
      if (isPast(run, gathering.journal) && (offsets.isEmpty() || commit(List.of(), Map.of()))) {
        write(run, gathering, outcome.get(), Instant.now(), false);
      }
    } else {
      collect(run, gathering, outcome.get(), attempt);
    }
  }

  private void write(
      Run run, Gathering gathering, Outcome arrived, Instant firstTry, boolean failedBefore) {
    Outcome outcome =
        host.jobs()
            .cancellation(run.id())
            .filter(reason -> !gathering.slip().job().isLive())
            .map(Outcome::failed)
            .orElse(arrived);
    writing.put(
        run,
        new Writing(
            writer.submit(() -> gathering.write(outcome, settings.destination())),
            firstTry,
            Instant.now(),
            failedBefore));
  }

  private void collect(Run run, Gathering gathering, Outcome arrived, Writing attempt)
      throws IOException, InterruptedException {
    try {
      publish(run, gathering.slip(), attempt.result().get());
    } catch (ExecutionException e) {
      String reason = "cannot write its results: " + KafkaFaults.describe(e);
      if (!Instant.now().isBefore(attempt.firstTry().plus(settings.patience()))) {
        Outcome failed = Outcome.failed(reason);
        publish(
            run,
            gathering.slip(),
            new JobDestination.Finished(failed, List.of(AuditEvent.ended(failed, false))));
      } else if (Instant.now().isAfter(attempt.lastTry().plus(PAUSE_AFTER_FAULT))) {
        LOG.warn("job {} {}; trying again", gathering.slip().job().id(), reason);
        write(run, gathering, arrived, attempt.firstTry(), true);
      }
    }
  }

  private void publish(Run run, Slip slip, JobDestination.Finished finished) throws IOException {
    ResultEncoder encoder = new ResultEncoder(host.wire(), slip, Service.EXPORT);
    List<Outgoing> records = new ArrayList<>();
    finished.events().forEach(event -> records.addAll(encoder.encode(event)));
    records.add(host.wire().to(Topic.JOBS, slip.job().id(), slip.atRest(finished.outcome())));
    // Should we die before the journal is gone, the next owner reads here that it is finished.
    TopicPartition end = new TopicPartition(endTopic(), run.partition());
    if (commit(
        records, Map.of(end, new OffsetAndMetadata(consumer.position(end), FINISHED + run.id())))) {
      LOG.info("job {}: {}", slip.job().id(), finished.outcome().state().id());
      if (finished.outcome().state() != Outcome.State.AWAITING_REVIEW) {
        host.telemetry().jobEnded(finished.outcome().state());
        settings.destination().heldRuns(slip.job().id()).ifPresent(Scratch::delete);
      }
      forget(run);
    }
  }

  private boolean commit(List<Outgoing> records, Map<TopicPartition, OffsetAndMetadata> notes)
      throws IOException {
    checkpointNanos = System.nanoTime();
    for (Gathering gathering : runs.values()) {
      gathering.journal.checkpoint(settings.durable());
    }
    Map<TopicPartition, OffsetAndMetadata> all = new HashMap<>(offsets);
    all.putAll(notes);
    boolean committed =
        !all.isEmpty()
            && membership.commit(Stream.concat(letters.stream(), records.stream()).toList(), all);
    if (committed) {
      offsets.clear();
      letters.clear();
    }
    return committed;
  }

  /** The rename makes the deletion all or nothing. */
  private void forget(Run run) throws IOException {
    writing.remove(run);
    Path folder = requireNonNull(runs.remove(run)).journal.folder();
    Scratch.delete(Files.move(folder, folder.resolveSibling("." + Job.randomId())));
  }

  private boolean isPast(Run run, Journal journal) {
    return host.topics().exportInputs().stream()
        .allMatch(
            topic ->
                consumer.position(new TopicPartition(topic, run.partition()))
                    > journal.lastOffset(host.topics().typeOf(topic).orElseThrow()));
  }

  private boolean isCaughtUp(int partition) {
    return consumer.assignment().stream()
        .filter(one -> one.partition() == partition)
        .allMatch(membership::isAtEnd);
  }

  private Path folderOf(int partition) {
    return settings.journals().resolve(Integer.toString(partition));
  }

  private String endTopic() {
    return host.topics().stage(Service.EXPORT, false);
  }
}
