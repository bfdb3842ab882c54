package org.eegflow.runtime;

import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.streams.errors.StreamsException;
import org.eegflow.pipeline.Faults;

/** Turns what Kafka's clients throw into one line. */
public final class KafkaFaults {
  private KafkaFaults() {}

  public static String describe(Throwable fault) {
    Throwable cause = fault;
    while ((cause instanceof ExecutionException || isWrapper(cause)) && cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (Stream.of(cause.getStackTrace())
        .anyMatch(frame -> frame.getClassName().endsWith(".JaasConfig"))) {
      // Kafka's own message quotes the word that it stumbled on, which may be the password.
      return "sasl.jaas.config cannot be parsed; check its quotes and its closing semicolon";
    } else if (cause instanceof TimeoutException) {
      return "Kafka does not answer (" + cause.getMessage() + ")";
    }
    return cause instanceof KafkaException
        ? Objects.toString(cause.getMessage(), cause.toString())
        : Faults.describe(cause);
  }

  public static IOException toIo(Throwable fault) {
    return new IOException(describe(fault), fault);
  }

  private static boolean isWrapper(Throwable fault) {
    return fault.getClass() == KafkaException.class || fault instanceof StreamsException;
  }
}
