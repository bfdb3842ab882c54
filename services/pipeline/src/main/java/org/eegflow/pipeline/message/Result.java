package org.eegflow.pipeline.message;

import java.util.List;
import org.eegflow.dsp.signal.Event;

/** Something that a job gives to subscribers and to its results folder. */
public sealed interface Result
    permits AuditEvent,
        Result.SignalPart,
        Result.Epoch,
        Result.Metrics,
        Result.Spectrogram,
        Result.Attachment {

  /**
   * A piece of a published signal.
   *
   * @param stream {@link #PROCESSED}, or the path of another signal below the recording's folder,
   *     without an extension
   */
  record SignalPart(String stream, Message message) implements Result {

    /** The recipe's output. Its header is always published; its samples when the recipe asks. */
    public static final String PROCESSED = "processed";
  }

  /**
   * One cut epoch.
   *
   * @param number its place among {@code count} epochs, from 1; a live feed's count is 0
   * @param startSeconds the time of its first sample, relative to the event
   */
  record Epoch(
      int number,
      int count,
      Event event,
      String flag,
      double rateHz,
      double startSeconds,
      List<String> channels,
      float[][] rows)
      implements Result {}

  /** Numbers measured together. */
  record Metrics(List<Metric> values) implements Result {}

  /**
   * One number.
   *
   * @param epoch the epoch or interval that it describes, from 1; 0 for the whole recording
   * @param seconds when that ends, since the recording's start; 0 for the whole recording
   * @param channel empty when it describes all of them
   */
  record Metric(
      String name, long epoch, double seconds, String channel, double value, String unit) {}

  /**
   * The spectrogram of one channel in one window.
   *
   * @param length the name of the window length: {@code 2min}
   * @param window its number, from 1
   * @param channel the label, made safe for a file name
   * @param extension {@code png} for the picture, {@code npy} for its dB matrix
   */
  record Spectrogram(
      String length, long window, String channel, Axes axes, String extension, byte[] content)
      implements Result {}

  /**
   * What the edges and colours of a spectrogram stand for. Frequencies are bin centres.
   *
   * @param badShare how much of what it shows is known to be bad
   */
  record Axes(
      double onsetSeconds,
      double durationSeconds,
      double lowHz,
      double highHz,
      double lowDb,
      double highDb,
      double badShare) {}

  /** A file for the recording's folder, by its relative path with {@code /} between the names. */
  record Attachment(String path, byte[] content) implements Result {
    /**
     * A glimpse of a live feed, for whoever is watching. It is no file, and export does not wait
     * for it.
     */
    public static final String LIVE_TRACE = ".live/trace.json";

    public static boolean isLiveTrace(Result result) {
      return result instanceof Attachment file && file.path().equals(LIVE_TRACE);
    }
  }
}
