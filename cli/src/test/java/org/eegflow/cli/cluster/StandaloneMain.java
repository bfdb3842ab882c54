package org.eegflow.cli.cluster;

import java.nio.file.Path;
import java.util.Map;
import java.util.logging.LogManager;
import org.eegflow.cli.embedded.EmbeddedBroker;
import org.eegflow.cli.embedded.EmbeddedRegistry;

/**
 * A broker or a registry as a process of its own: {@code broker DIR PORT}, {@code registry
 * BOOTSTRAP PORT}.
 */
public final class StandaloneMain {
  private StandaloneMain() {}

  public static void main(String[] args) throws Exception {
    LogManager.getLogManager().reset();
    int port = Integer.parseInt(args[2]);
    AutoCloseable server =
        args[0].equals("broker")
            ? new EmbeddedBroker(Path.of(args[1]), port, Map.of())
            : EmbeddedRegistry.storedIn(args[1], port);
    try (server) {
      System.out.println("ready");
      Thread.currentThread().join();
    }
  }
}
