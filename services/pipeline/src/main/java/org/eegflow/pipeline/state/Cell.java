package org.eegflow.pipeline.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicReference;

/** A small piece of state that is saved whole. */
abstract class Cell {
  /** What the store holds, to save only what changed. */
  byte[] saved;

  Cell(byte[] saved) {
    this.saved = saved;
  }

  abstract byte[] encode();

  static final class Longs extends Cell {
    final long[] values;

    Longs(int count, byte[] saved) {
      super(saved);
      values = new long[count];
      ByteBuffer.wrap(saved).asLongBuffer().get(values, 0, saved.length / Long.BYTES);
    }

    @Override
    byte[] encode() {
      ByteBuffer bytes = ByteBuffer.allocate(values.length * Long.BYTES);
      bytes.asLongBuffer().put(values);
      return bytes.array();
    }
  }

  static final class Doubles extends Cell {
    final double[] values;

    Doubles(int count, byte[] saved) {
      super(saved);
      values = new double[count];
      ByteBuffer.wrap(saved).asDoubleBuffer().get(values, 0, saved.length / Double.BYTES);
    }

    @Override
    byte[] encode() {
      ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
      bytes.asDoubleBuffer().put(values);
      return bytes.array();
    }
  }

  static final class Text extends Cell {
    final AtomicReference<String> value;

    Text(byte[] saved) {
      super(saved);
      value = new AtomicReference<>(new String(saved, UTF_8));
    }

    @Override
    byte[] encode() {
      return requireNonNull(value.get()).getBytes(UTF_8);
    }
  }
}
