package org.eegflow.cli.transactions;

import java.util.Optional;
import org.apache.kafka.coordinator.transaction.TransactionMetadata;
import org.apache.kafka.coordinator.transaction.TransactionState;
import org.jspecify.annotations.Nullable;

/**
 * Finds one open transaction's fate among the entries of the coordinator's log.
 *
 * <p>A transaction logs {@code Ongoing} and then {@code PrepareCommit} or {@code PrepareAbort},
 * each with its partitions, and at last {@code Complete...} with none. Compaction keeps only a
 * producer's last entry. Since KIP-890 a decision raises the producer's epoch by one, which ties it
 * to its records. Under the older protocol many transactions share an epoch, and the one that is
 * open is the last that named the partition. A last entry alone then tells nothing.
 */
final class CoordinatorHistory {
  private final OpenTransaction open;
  private @Nullable String id;
  private boolean underWay;
  private @Nullable Fate prepared;
  private Fate completed = Fate.FORGOTTEN;

  CoordinatorHistory(OpenTransaction open) {
    this.open = open;
  }

  /** Takes the log's next entry, whoever's it is. */
  void add(TransactionMetadata entry) {
    if (entry.producerId() != open.producerId()) {
      // A producer gets a new number when its epochs run out.
      underWay &= !entry.transactionalId().equals(id);
      return;
    }
    id = entry.transactionalId();
    TransactionState state = entry.state();
    boolean named = entry.topicPartitions().contains(open.partition());
    boolean raises = entry.clientTransactionVersion().supportsEpochBump();
    int later = entry.producerEpoch() - open.epoch();
    // Once it is known to be complete, an entry that names the partition is a later transaction's.
    underWay = named && !(later > 0 && completed != Fate.FORGOTTEN);
    switch (state) {
      case PREPARE_COMMIT, PREPARE_ABORT -> {
        if (named && (raises ? later == 1 : later >= 0)) {
          prepared = state == TransactionState.PREPARE_COMMIT ? Fate.COMMITTED : Fate.ABORTED;
        }
      }
      case COMPLETE_COMMIT, COMPLETE_ABORT -> {
        if (raises && later == 1) {
          completed = state == TransactionState.COMPLETE_COMMIT ? Fate.COMMITTED : Fate.ABORTED;
        }
      }
      default -> {}
    }
  }

  Fate fate() {
    return underWay ? Fate.UNDER_WAY : prepared != null ? prepared : completed;
  }

  /** The producer's transactional id, if the log still has it. */
  Optional<String> id() {
    return Optional.ofNullable(id);
  }
}
