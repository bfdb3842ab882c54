package org.eegflow.runtime.streams;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * One session of one feed, as the store keeps it. A session has one job at a time: when a feed
 * comes back after it was closed for silence, a new job goes on from there.
 *
 * @param next the device's number of the first sample not yet taken
 * @param stored how many samples the open job has had
 * @param runId the open job's run, or empty
 * @param closedMillis when the last job was closed
 * @param finished whether the session takes no more samples
 * @param repeated how many samples the open job was sent twice
 */
record FeedSession(
    String session,
    long next,
    long stored,
    String runId,
    long closedMillis,
    boolean finished,
    long repeated) {

  static FeedSession begun(String session) {
    return new FeedSession(session, 0, 0, "", 0, false, 0);
  }

  boolean isOpen() {
    return !runId.isEmpty();
  }

  FeedSession opened(String newRunId, long firstSample) {
    return new FeedSession(session, firstSample, 0, newRunId, 0, false, 0);
  }

  FeedSession after(long newNext, long taken, long dropped) {
    return new FeedSession(
        session, newNext, stored + taken, runId, closedMillis, finished, repeated + dropped);
  }

  FeedSession closed(boolean forGood) {
    return new FeedSession(session, next, 0, "", System.currentTimeMillis(), forGood, 0);
  }

  byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeUTF(session);
      out.writeLong(next);
      out.writeLong(stored);
      out.writeUTF(runId);
      out.writeLong(closedMillis);
      out.writeBoolean(finished);
      out.writeLong(repeated);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static FeedSession of(byte[] bytes) {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
      return new FeedSession(
          in.readUTF(),
          in.readLong(),
          in.readLong(),
          in.readUTF(),
          in.readLong(),
          in.readBoolean(),
          in.readLong());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
