package org.eegflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.lang.reflect.Field;

/** The standard streams, as the launcher hands them over. */
final class Terminal {
  private Terminal() {}

  /**
   * The JVM announces the incubating Vector API on standard error and has no flag against it. So
   * the launcher mutes that stream, and passes the real one under another number.
   */
  static void attach() {
    System.setOut(utf8(FileDescriptor.out));
    Integer number = Integer.getInteger("eegflow.stderr");
    try {
      FileDescriptor error = FileDescriptor.err;
      if (number != null) {
        error = new FileDescriptor();
        Field field = FileDescriptor.class.getDeclaredField("fd");
        field.setAccessible(true);
        field.setInt(error, number);
      }
      System.setErr(utf8(error));
    } catch (ReflectiveOperationException e) {
      System.setErr(System.out);
    }
  }

  /** Whether standard error is a terminal that can redraw a line. */
  static boolean isInteractive() {
    return Boolean.getBoolean("eegflow.terminal");
  }

  private static PrintStream utf8(FileDescriptor descriptor) {
    return new PrintStream(new BufferedOutputStream(new FileOutputStream(descriptor)), true, UTF_8);
  }
}
