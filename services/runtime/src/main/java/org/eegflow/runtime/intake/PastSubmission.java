package org.eegflow.runtime.intake;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.eegflow.avro.Receipt;
import org.eegflow.avro.SubmissionRecord;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.runtime.host.Host;
import org.eegflow.schemas.Topic;

/** Reads a submission again from its topic, or nothing if it has expired. */
final class PastSubmission implements Iterator<SubmissionRecord>, AutoCloseable {
  private final Host host;
  private final Receipt receipt;
  private final TopicPartition partition;
  private final KafkaConsumer<String, byte[]> consumer;
  private final Deque<SubmissionRecord> ready = new ArrayDeque<>();

  PastSubmission(Host host, Receipt receipt) {
    this.host = host;
    this.receipt = receipt;
    partition = new TopicPartition(host.topics().of(Topic.SUBMISSIONS), receipt.getPartition());
    consumer = host.cluster().consumer(Map.of());
    consumer.assign(List.of(partition));
    consumer.seek(partition, receipt.getFirstOffset());
  }

  @Override
  public boolean hasNext() {
    while (ready.isEmpty()
        && consumer.position(partition) <= receipt.getLastOffset()
        && isStillThere()) {
      for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(200))) {
        try {
          SubmissionRecord submission = (SubmissionRecord) host.wire().decode(record);
          if (record.offset() <= receipt.getLastOffset()
              && submission.getRunId().equals(receipt.getRunId())) {
            ready.add(submission);
          }
        } catch (UnusableRecord e) {
          // It became a dead letter the first time.
        }
      }
    }
    return !ready.isEmpty();
  }

  @Override
  public SubmissionRecord next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return ready.remove();
  }

  @Override
  public void close() {
    consumer.close();
  }

  private boolean isStillThere() {
    List<TopicPartition> one = List.of(partition);
    return consumer.beginningOffsets(one).getOrDefault(partition, 0L) <= receipt.getFirstOffset()
        && consumer.endOffsets(one).getOrDefault(partition, 0L) > receipt.getLastOffset();
  }
}
