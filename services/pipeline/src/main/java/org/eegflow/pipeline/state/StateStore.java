package org.eegflow.pipeline.state;

import org.jspecify.annotations.Nullable;

/** Where a host saves one job's state. */
public interface StateStore {

  /** For a host that never saves: a direct run, or a worker that recovers by replay. */
  StateStore NONE =
      new StateStore() {
        @Override
        public byte @Nullable [] get(String key) {
          return null;
        }

        @Override
        public void put(String key, byte @Nullable [] value) {
          throw new UnsupportedOperationException("this host saves no state");
        }
      };

  byte @Nullable [] get(String key);

  /** Stores a value, or deletes it when given null. */
  void put(String key, byte @Nullable [] value);
}
