package org.eegflow.dsp.internal;

import java.lang.reflect.Array;
import java.util.function.IntFunction;

/**
 * A working array that each thread keeps from call to call. It stays in the cache, where a new one
 * would have to be cleared, fetched and collected.
 *
 * @param <A> an array type
 */
public final class Reused<A> {
  private static final int MOST_KEPT = 1 << 21;

  private final IntFunction<A> maker;
  private final ThreadLocal<A> kept;

  public Reused(IntFunction<A> maker) {
    this.maker = maker;
    kept = ThreadLocal.withInitial(() -> maker.apply(0));
  }

  /** An array with any content, which is the caller's until its thread asks again. */
  public A atLeast(int length) {
    A array = kept.get();
    if (Array.getLength(array) < length) {
      array = maker.apply(length);
      if (length <= MOST_KEPT) {
        kept.set(array);
      }
    }
    return array;
  }
}
