package org.eegflow.runtime;

import java.util.function.Supplier;

/**
 * A record that no retry will make sense of. The message becomes a dead letter, so it quotes no
 * content.
 */
public final class UnusableRecord extends RuntimeException {

  public UnusableRecord(String reason) {
    super(reason);
  }

  /** Runs a conversion of a record's fields, whose own faults could quote them. */
  public static <T> T orElse(String what, Supplier<T> conversion) {
    try {
      return conversion.get();
    } catch (UnusableRecord e) {
      throw e;
    } catch (RuntimeException e) {
      throw new UnusableRecord(what + " is not valid (" + e.getClass().getSimpleName() + ")");
    }
  }
}
