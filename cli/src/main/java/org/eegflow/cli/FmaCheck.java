package org.eegflow.cli;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;

/** Cleaning relies on fused multiply-adds, which Java emulates very slowly where a CPU has none. */
public final class FmaCheck {
  private FmaCheck() {}

  /** What to tell a user who is about to clean recordings here, if anything. */
  public static Optional<String> warning() {
    return isMissing()
        ? Optional.of(
            "this processor has no FMA instructions, so cleaning may take hours; in a virtual machine,"
                + " choose the host's CPU type or x86-64-v3")
        : Optional.empty();
  }

  private static boolean isMissing() {
    try {
      return System.getProperty("os.arch", "").matches("amd64|x86_64")
          && ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
              .getVMOption("UseFMA")
              .getValue()
              .equals("false");
    } catch (RuntimeException | LinkageError e) {
      return false; // not every JVM tells
    }
  }
}
