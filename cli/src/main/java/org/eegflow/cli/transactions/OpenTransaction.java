package org.eegflow.cli.transactions;

import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.common.TopicPartition;

/**
 * A transaction as one partition knows it: records that no marker has committed or aborted yet.
 *
 * @param epoch the producer's, when it last wrote there
 * @param lastSequence changes when the producer writes there again
 * @param coordinatorEpoch of the producer's last marker there; a new one may not be lower
 */
record OpenTransaction(
    TopicPartition partition,
    long producerId,
    short epoch,
    long firstOffset,
    int lastSequence,
    int coordinatorEpoch) {

  static OpenTransaction of(TopicPartition partition, ProducerState producer) {
    return new OpenTransaction(
        partition,
        producer.producerId(),
        (short) producer.producerEpoch(),
        producer.currentTransactionStartOffset().orElseThrow(),
        producer.lastSequence(),
        producer.coordinatorEpoch().orElse(0));
  }
}
