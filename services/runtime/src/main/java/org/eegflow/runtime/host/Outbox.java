package org.eegflow.runtime.host;

import org.eegflow.runtime.Outgoing;

/** Where a visit's records go. */
public interface Outbox {

  /**
   * Takes a record that a replay of the same input would make again, at the same place in the
   * order.
   */
  void send(Outgoing record);

  /**
   * Takes a record that closes the visit. It goes out even if a replay ended otherwise than before.
   */
  default void sendLast(Outgoing record) {
    send(record);
  }
}
