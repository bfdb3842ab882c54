package org.eegflow.cli;

/** Hooks that clean up after Ctrl-C or SIGTERM. */
public final class ShutdownHooks {
  private ShutdownHooks() {}

  /**
   * Removes a hook. If the JVM is already going down, waits there instead, so as to print no more.
   */
  public static void remove(Thread hook) throws InterruptedException {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException goingDown) {
      Thread.currentThread().join();
    }
  }
}
