package org.eegflow.gateway;

/** A request that is turned down, with its HTTP status and a cause for the user. */
final class Refusal extends RuntimeException {
  final int status;

  Refusal(int status, String cause) {
    super(cause);
    this.status = status;
  }
}
