package org.eegflow.cli.embedded;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;

/** Keeps two processes out of one folder. A lock ends with its channel, or with its process. */
public final class FolderLocks {
  private FolderLocks() {}

  /** Returns false if someone else holds the file. */
  public static boolean claim(FileChannel file) {
    try {
      return file.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    } catch (IOException e) {
      return true; // some network file systems have no locks
    }
  }
}
