package org.eegflow.pipeline.state;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** The state of all the steps that one host runs for one job. */
public final class JobState {
  private static final byte[] NOTHING = {};

  private final StateStore store;
  private final Map<String, Cell> cells = new LinkedHashMap<>();
  private final Map<String, BlockQueue> queues = new LinkedHashMap<>();

  /** Each cell starts as the store has it. */
  public JobState(StateStore store) {
    this.store = store;
  }

  /** The part that belongs to one step. */
  public StepState of(String owner) {
    return new StepState(this, owner + ".");
  }

  /** Writes what has changed since the last call. */
  public void save() {
    queues.values().forEach(BlockQueue::save);
    cells.forEach(
        (key, cell) -> {
          byte[] bytes = cell.encode();
          if (!Arrays.equals(bytes, cell.saved)) {
            store.put(key, bytes);
            cell.saved = bytes;
          }
        });
  }

  <C extends Cell> C cell(String key, Class<C> type, Function<byte[], C> restore) {
    return type.cast(
        cells.computeIfAbsent(
            key, k -> restore.apply(Objects.requireNonNullElse(store.get(k), NOTHING))));
  }

  BlockQueue queue(String prefix, long[] range) {
    return queues.computeIfAbsent(prefix, p -> new BlockQueue(store, p, range));
  }
}
