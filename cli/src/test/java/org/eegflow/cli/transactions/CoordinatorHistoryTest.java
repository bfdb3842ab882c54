package org.eegflow.cli.transactions;

import static org.apache.kafka.coordinator.transaction.TransactionState.COMPLETE_ABORT;
import static org.apache.kafka.coordinator.transaction.TransactionState.COMPLETE_COMMIT;
import static org.apache.kafka.coordinator.transaction.TransactionState.ONGOING;
import static org.apache.kafka.coordinator.transaction.TransactionState.PREPARE_ABORT;
import static org.apache.kafka.coordinator.transaction.TransactionState.PREPARE_COMMIT;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.coordinator.transaction.TransactionMetadata;
import org.apache.kafka.coordinator.transaction.TransactionState;
import org.apache.kafka.server.common.TransactionVersion;
import org.junit.jupiter.api.Test;

/** The logs follow KIP-98 and KIP-890. Producer 7 has records of its epoch 4 open on HERE. */
class CoordinatorHistoryTest {
  private static final TopicPartition HERE = new TopicPartition("eeg.jobs", 1);
  private static final TopicPartition ELSEWHERE = new TopicPartition("eeg.jobs", 2);

  private TransactionVersion protocol = TransactionVersion.TV_2;

  @Test
  void theCoordinatorKeepsATransactionUntilItIsComplete() {
    assertThat(fate(entry(4, ONGOING, HERE))).isEqualTo(Fate.UNDER_WAY);
    assertThat(fate(entry(4, ONGOING, HERE), entry(5, PREPARE_COMMIT, HERE)))
        .isEqualTo(Fate.UNDER_WAY);
    assertThat(fate(entry(5, PREPARE_COMMIT, HERE), entry(5, COMPLETE_COMMIT)))
        .isEqualTo(Fate.COMMITTED);
    assertThat(fate(entry(5, PREPARE_ABORT, HERE), entry(5, COMPLETE_ABORT)))
        .isEqualTo(Fate.ABORTED);
  }

  @Test
  void laterTransactionsDoNotChangeTheDecision() {
    assertThat(
            fate(
                entry(5, PREPARE_COMMIT, HERE),
                entry(5, COMPLETE_COMMIT),
                entry(6, PREPARE_ABORT, ELSEWHERE),
                entry(6, COMPLETE_ABORT),
                entry(6, ONGOING, HERE)))
        .isEqualTo(Fate.COMMITTED);
  }

  @Test
  void aCompactedLogCountsOnlyIfItsLastEntryIsThisTransactions() {
    assertThat(fate(entry(5, COMPLETE_COMMIT))).isEqualTo(Fate.COMMITTED);
    assertThat(fate(entry(4, COMPLETE_COMMIT))).as("the one before").isEqualTo(Fate.FORGOTTEN);
    assertThat(fate(entry(6, COMPLETE_COMMIT))).as("the one after").isEqualTo(Fate.FORGOTTEN);
    assertThat(fate(entry("other", 8, 5, COMPLETE_COMMIT))).isEqualTo(Fate.FORGOTTEN);
  }

  @Test
  void aProducerThatRunsOutOfEpochsCompletesUnderANewNumber() {
    TransactionMetadata decision = entry(5, PREPARE_COMMIT, HERE);
    assertThat(fate(decision, entry("worker", 8, 0, COMPLETE_COMMIT))).isEqualTo(Fate.COMMITTED);
    assertThat(fate(decision, entry("other", 8, 0, COMPLETE_COMMIT))).isEqualTo(Fate.UNDER_WAY);
  }

  @Test
  void underTheOlderProtocolTheLastDecisionThatNamesThePartitionCounts() {
    protocol = TransactionVersion.TV_1;
    assertThat(
            fate(
                entry(4, PREPARE_ABORT, HERE),
                entry(4, COMPLETE_ABORT),
                entry(4, PREPARE_COMMIT, HERE),
                entry(4, COMPLETE_COMMIT),
                entry(4, PREPARE_ABORT, ELSEWHERE),
                entry(4, COMPLETE_ABORT)))
        .isEqualTo(Fate.COMMITTED);
    assertThat(
            fate(
                entry(4, COMPLETE_COMMIT), entry(5, PREPARE_ABORT, HERE), entry(5, COMPLETE_ABORT)))
        .as("a timeout raises the epoch")
        .isEqualTo(Fate.ABORTED);
    assertThat(fate(entry(4, COMPLETE_COMMIT))).as("may be a later one").isEqualTo(Fate.FORGOTTEN);
    assertThat(fate(entry(4, COMPLETE_COMMIT), entry(4, ONGOING, HERE))).isEqualTo(Fate.UNDER_WAY);
  }

  private static Fate fate(TransactionMetadata... log) {
    CoordinatorHistory history =
        new CoordinatorHistory(new OpenTransaction(HERE, 7, (short) 4, 100, 9, 0));
    Stream.of(log).forEach(history::add);
    return history.fate();
  }

  private TransactionMetadata entry(int epoch, TransactionState state, TopicPartition... named) {
    return entry("worker", 7, epoch, state, named);
  }

  private TransactionMetadata entry(
      String id, long producer, int epoch, TransactionState state, TopicPartition... named) {
    return new TransactionMetadata(
        id, producer, -1, -1, (short) epoch, (short) -1, 1, state, Set.of(named), 0, 0, protocol);
  }
}
