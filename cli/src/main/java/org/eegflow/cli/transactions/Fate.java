package org.eegflow.cli.transactions;

/** What the coordinator has made of a transaction that is open on a partition. */
enum Fate {
  /** It will still write the marker by itself. */
  UNDER_WAY("is under way, and Kafka will end it"),
  COMMITTED("was committed"),
  ABORTED("was aborted"),
  /** Kafka keeps an idle producer's last decision for a week. */
  FORGOTTEN("has no decision on record");

  final String words;

  Fate(String words) {
    this.words = words;
  }

  boolean hangs() {
    return this != UNDER_WAY;
  }
}
