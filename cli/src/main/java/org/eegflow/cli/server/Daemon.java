package org.eegflow.cli.server;

import java.io.IOException;
import org.eegflow.cli.Closer;
import org.eegflow.cli.ShutdownHooks;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A process that runs until it is told to stop, and then closes what it opened. */
final class Daemon {
  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);

  private Daemon() {}

  /** Opens things, adding each to the closer, and then watches over them for ever. */
  interface Body {
    void run(Closer closer) throws IOException, InterruptedException;
  }

  /** SIGTERM and Ctrl-C are the normal way to end, so they give exit status 0. */
  static void run(Body body) throws IOException, InterruptedException {
    Closer closer = new Closer();
    Thread main = Thread.currentThread();
    Thread onSignal =
        new Thread(
            () -> {
              LOG.info("stopping");
              main.interrupt();
              closer.close();
              Runtime.getRuntime().halt(0);
            });
    Runtime.getRuntime().addShutdownHook(onSignal);
    try {
      body.run(closer);
    } finally {
      Thread.interrupted();
      ShutdownHooks.remove(onSignal);
      closer.close();
    }
  }
}
