package org.eegflow.runtime.host;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.eegflow.avro.DeadLetter;
import org.eegflow.avro.StageEnd;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.step.Service;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.KafkaFaults;
import org.eegflow.runtime.Outgoing;
import org.eegflow.runtime.Topics;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.runtime.Wire;
import org.eegflow.runtime.client.JobTable;
import org.eegflow.runtime.codec.Slip;
import org.eegflow.runtime.codec.StageCodec;
import org.eegflow.schemas.Topic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What the applications of one service share.
 *
 * @param scratch a private folder for what can be made again from the topics
 * @param threads how many partitions each application works on at once
 */
public record Host(
    Service service,
    Cluster cluster,
    JobTable jobs,
    HangWatch hangs,
    Telemetry telemetry,
    Path scratch,
    int threads) {
  private static final Logger LOG = LoggerFactory.getLogger(Host.class);

  public Wire wire() {
    return cluster.wire();
  }

  public Topics topics() {
    return cluster.topics();
  }

  /** The dead letter for a record. */
  public Outgoing deadLetter(String topic, int partition, long offset, String reason) {
    LOG.warn("dead letter for {}-{} at {}: {}", topic, partition, offset, reason);
    telemetry.deadLetter(service);
    return wire()
        .to(
            Topic.DEAD_LETTERS,
            topic,
            new DeadLetter(Instant.now(), service.id(), topic, partition, offset, reason));
  }

  public Outgoing deadLetter(ConsumerRecord<?, ?> record, UnusableRecord why) {
    return deadLetter(
        record.topic(), record.partition(), record.offset(), String.valueOf(why.getMessage()));
  }

  /**
   * Sends a job that this service cannot make sense of straight to export, so that it still ends.
   */
  public void giveUp(StageEnd end, UnusableRecord why, Consumer<Outgoing> out) {
    Outcome failed =
        Outcome.failed(
            service.id()
                + " cannot take the job: "
                + why.getMessage()
                + "; check that all services are of one release");
    StageCodec.encode(
        wire(),
        topics().stage(Service.EXPORT, false),
        Slip.withoutRecipe(end.getJob()),
        0,
        new Message.End(failed, end.getResults(), Map.of()),
        out);
  }

  /** Notes a fault after which an application starts again. */
  public void restarting(String application, Throwable fault) {
    LOG.warn("{} starts again from its last commit: {}", application, KafkaFaults.describe(fault));
    LOG.debug("the fault in full", fault);
    telemetry.restarted(application, KafkaFaults.describe(fault));
  }
}
