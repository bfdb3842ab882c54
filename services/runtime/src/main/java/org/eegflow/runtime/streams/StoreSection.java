package org.eegflow.runtime.streams;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.state.StateStore;
import org.jspecify.annotations.Nullable;

/**
 * One job's keys in a Streams store. A value is a record in the changelog, so a large one is stored
 * in pieces. The first byte of each piece is the format's version, and the second says whether
 * another follows.
 */
record StoreSection(KeyValueStore<String, byte[]> store, String prefix) implements StateStore {
  private static final byte VERSION = 1;
  private static final int PIECE_BYTES = Chunk.MAX_BYTES + 1024;

  @Override
  public byte @Nullable [] get(String key) {
    byte[] piece = store.get(keyOf(key, 0));
    if (piece == null) {
      return null;
    }
    ByteArrayOutputStream value = new ByteArrayOutputStream(piece.length);
    for (int number = 1; piece != null; number++) {
      if (piece[0] != VERSION) {
        throw new IllegalStateException(
            "the stored state has version " + piece[0] + "; run a later eegflow");
      }
      value.write(piece, 2, piece.length - 2);
      piece = piece[1] == 0 ? null : store.get(keyOf(key, number));
    }
    return value.toByteArray();
  }

  @Override
  public void put(String key, byte @Nullable [] value) {
    int pieces = value == null ? 0 : Math.max(1, (value.length + PIECE_BYTES - 1) / PIECE_BYTES);
    for (int number = 0; value != null && number < pieces; number++) {
      int length = Math.min(PIECE_BYTES, value.length - number * PIECE_BYTES);
      byte[] piece = new byte[length + 2];
      piece[0] = VERSION;
      piece[1] = (byte) (number + 1 < pieces ? 1 : 0);
      System.arraycopy(value, number * PIECE_BYTES, piece, 2, length);
      store.put(keyOf(key, number), piece);
    }
    for (int number = pieces; value == null && store.get(keyOf(key, number)) != null; number++) {
      store.put(keyOf(key, number), null);
    }
  }

  /** The keys that hold a value. */
  List<String> keys() {
    return storedKeys().stream()
        .filter(key -> key.endsWith("#0"))
        .map(key -> key.substring(prefix.length(), key.length() - "#0".length()))
        .toList();
  }

  void clear() {
    storedKeys().forEach(key -> store.put(key, null));
  }

  private List<String> storedKeys() {
    List<String> keys = new ArrayList<>();
    try (KeyValueIterator<String, byte[]> entries =
        store.prefixScan(prefix, new StringSerializer())) {
      entries.forEachRemaining(entry -> keys.add(entry.key));
    }
    return keys;
  }

  private String keyOf(String key, int piece) {
    return prefix + key + "#" + piece;
  }
}
