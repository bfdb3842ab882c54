package org.eegflow.pipeline.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** The state of all the steps that one host runs for one job. */
public final class JobState {
  private static final byte[] NOTHING = {};

  /** The key of the small cells. Each key is a record in a changelog, and they change together. */
  private static final String BUNDLE = "cells";

  private static final int SMALL_BYTES = 512;

  private final StateStore store;
  private final Map<String, byte[]> bundled;
  private final Map<String, Cell> cells = new LinkedHashMap<>();
  private final Map<String, BlockQueue> queues = new LinkedHashMap<>();

  /** Each cell starts as the store has it. */
  public JobState(StateStore store) {
    this.store = store;
    bundled = unpack(Objects.requireNonNullElse(store.get(BUNDLE), NOTHING));
  }

  /** The part that belongs to one step. */
  public StepState of(String owner) {
    return new StepState(this, owner + ".");
  }

  /** Writes what has changed since the last call. */
  public void save() {
    queues.values().forEach(BlockQueue::save);
    boolean bundleChanged = false;
    for (Map.Entry<String, Cell> entry : cells.entrySet()) {
      Cell cell = entry.getValue();
      byte[] bytes = cell.encode();
      if (Arrays.equals(bytes, cell.saved)) {
        continue;
      }
      cell.saved = bytes;
      if (bytes.length <= SMALL_BYTES) {
        bundled.put(entry.getKey(), bytes);
        bundleChanged = true;
      } else {
        store.put(entry.getKey(), bytes);
        bundleChanged |= bundled.remove(entry.getKey()) != null;
      }
    }
    if (bundleChanged) {
      store.put(BUNDLE, pack(bundled));
    }
  }

  <C extends Cell> C cell(String key, Class<C> type, Function<byte[], C> restore) {
    return type.cast(cells.computeIfAbsent(key, k -> restore.apply(saved(k))));
  }

  BlockQueue queue(String prefix, long[] range) {
    return queues.computeIfAbsent(prefix, p -> new BlockQueue(store, p, range));
  }

  private byte[] saved(String key) {
    byte[] small = bundled.get(key);
    return small != null ? small : Objects.requireNonNullElse(store.get(key), NOTHING);
  }

  /** Names and values in turn, each after its length. */
  private static byte[] pack(Map<String, byte[]> values) {
    List<byte[]> parts = new ArrayList<>();
    int size = 0;
    for (Map.Entry<String, byte[]> entry : values.entrySet()) {
      byte[] name = entry.getKey().getBytes(UTF_8);
      parts.add(name);
      parts.add(entry.getValue());
      size += 2 * Character.BYTES + name.length + entry.getValue().length;
    }
    ByteBuffer bytes = ByteBuffer.allocate(size);
    parts.forEach(part -> bytes.putChar((char) part.length).put(part));
    return bytes.array();
  }

  private static Map<String, byte[]> unpack(byte[] packed) {
    Map<String, byte[]> values = new LinkedHashMap<>();
    for (ByteBuffer bytes = ByteBuffer.wrap(packed); bytes.hasRemaining(); ) {
      values.put(new String(nextPart(bytes), UTF_8), nextPart(bytes));
    }
    return values;
  }

  private static byte[] nextPart(ByteBuffer bytes) {
    byte[] part = new byte[bytes.getChar()];
    bytes.get(part);
    return part;
  }
}
