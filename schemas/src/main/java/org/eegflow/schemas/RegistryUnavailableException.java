package org.eegflow.schemas;

import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * The schema registry cannot be reached, or does not let us in. The record at hand may be sound, so
 * try it again later.
 */
public final class RegistryUnavailableException extends SerializationException {

  RegistryUnavailableException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
