package org.eegflow.ingestion;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.state.SampleBuffer;
import org.eegflow.pipeline.step.Length;
import org.eegflow.pipeline.step.Processor;
import org.eegflow.pipeline.step.SkipException;
import org.eegflow.pipeline.step.StepContext;

/**
 * Fills runs of missing samples. A sample is decided once the longest allowed run has arrived after
 * it or no channel misses it, so complete data passes with no delay.
 */
final class GapRepair implements Processor {
  private final Header header;
  private final Length longest;
  private final long longestRun;
  private final double mostShare;
  private final StepContext context;
  private final int[] badRows;

  /** Unrepaired input that has not gone out. */
  private final SampleBuffer pending;

  /** For each channel: how many samples were missing, in all and since the last good one. */
  private final long[] missing;

  private final long[] openRun;

  /** For each channel: one past its last good sample before the pending ones, and that value. */
  private final long[] anchorEnd;

  private final double[] anchorValue;

  /** Whether samples of a live feed are being dropped, and how many have been. */
  private final long[] dropping;

  GapRepair(Header header, Length longest, double mostShare, StepContext context) {
    this.header = header;
    this.longest = longest;
    this.mostShare = mostShare;
    this.context = context;
    longestRun = longest.samples(header.rateHz());
    badRows = header.rows(header::isBad);
    int channels = header.channels().size();
    pending = context.state().buffer("pending");
    missing = context.state().longs("missing", channels);
    openRun = context.state().longs("open", channels);
    anchorEnd = context.state().longs("anchor.end", channels);
    anchorValue = context.state().doubles("anchor.value", channels);
    dropping = context.state().longs("dropping", 2);
  }

  @Override
  public void accept(Chunk given) {
    Chunk chunk = withBadFilled(given);
    if (dropping[0] == 0 && pending.start() == pending.end() && isComplete(chunk.rows())) {
      for (int row = 0; row < anchorEnd.length; row++) {
        anchorEnd[row] = chunk.end();
        anchorValue[row] = chunk.rows()[row][chunk.length() - 1];
      }
      context.emit(chunk.rows());
      return;
    }
    for (int from = 0; from < chunk.length(); ) {
      from = dropping[0] == 0 ? gather(chunk, from) : drop(chunk, from);
    }
  }

  @Override
  public void endStretch() {
    release(pending.end());
    forget();
    dropping[0] = 0;
  }

  @Override
  public void finish() {
    long total = LongStream.of(missing).sum();
    String channels =
        IntStream.range(0, missing.length)
            .filter(row -> missing[row] > 0)
            .mapToObj(row -> label(row) + " (" + missing[row] + ")")
            .collect(joining(", "));
    context.audit(
        total == 0 ? AuditEvent.Level.INFO : AuditEvent.Level.WARNING,
        "gaps-repaired",
        total == 0 ? "no sample is missing" : "filled in missing samples of " + channels,
        Map.of("missing", Long.toString(total), "dropped", Long.toString(dropping[1])));
  }

  /** A channel that is known to be bad must not cost the recording, so what it misses is 0. */
  private Chunk withBadFilled(Chunk chunk) {
    float[][] rows = chunk.rows().clone();
    for (int row : badRows) {
      rows[row] = rows[row].clone();
      for (int i = 0; i < rows[row].length; i++) {
        rows[row][i] = Float.isFinite(rows[row][i]) ? rows[row][i] : 0;
      }
    }
    return new Chunk(chunk.start(), rows);
  }

  /** Takes samples until the chunk ends or a run grows too long, and says where it stopped. */
  private int gather(Chunk chunk, int from) {
    int to = from;
    int tooLong = -1;
    for (; to < chunk.length() && tooLong < 0; to++) {
      for (int row = 0; row < openRun.length; row++) {
        if (Float.isFinite(chunk.rows()[row][to])) {
          openRun[row] = 0;
        } else {
          checkShare(row, ++missing[row]);
          tooLong = ++openRun[row] > longestRun && tooLong < 0 ? row : tooLong;
        }
      }
    }
    pending.append(chunk.slice(from, to));
    long firstOpen = pending.end() - LongStream.of(openRun).max().orElseThrow();
    if (tooLong >= 0) {
      String problem =
          label(tooLong)
              + " misses more than "
              + longest
              + " in a row from "
              + Numbers.plain(context.secondsAt(firstOpen))
              + " s";
      if (!header.isLive()) {
        throw new SkipException(problem + "; leave the channel out, or raise repair-gaps.longest");
      }
      context.warn("gap-opened", problem + ", so a gap lasts until every channel is back");
    }
    release(firstOpen);
    if (tooLong >= 0) {
      skip(pending.end() - firstOpen);
      forget();
      dropping[0] = 1;
    }
    return to;
  }

  private int drop(Chunk chunk, int from) {
    int to = from;
    while (to < chunk.length() && !isComplete(chunk.slice(to, to + 1).rows())) {
      to++;
    }
    skip(to - from);
    dropping[0] = to < chunk.length() ? 0 : 1;
    return to;
  }

  private void skip(long samples) {
    dropping[1] += samples;
    context.emitGap(samples / header.rateHz());
  }

  private void forget() {
    pending.discardBefore(pending.end());
    Arrays.fill(openRun, 0);
    Arrays.fill(anchorEnd, 0);
  }

  private void checkShare(int row, long count) {
    if (!header.isLive() && count > mostShare * header.samples()) {
      throw new SkipException(
          "more than "
              + Numbers.plain(100 * mostShare)
              + "% of "
              + label(row)
              + " is missing (NaN); leave the channel out, or raise repair-gaps.missing-share");
    }
  }

  /** Repairs and emits the pending samples before {@code end}. */
  private void release(long end) {
    long start = pending.start();
    int count = (int) (end - start);
    if (count <= 0) {
      return;
    }
    float[][] out = new float[missing.length][];
    float[] all = new float[(int) (pending.end() - start)];
    for (int row = 0; row < out.length; row++) {
      pending.copy(row, start, all, all.length);
      out[row] = Arrays.copyOf(all, count);
      if (!fill(row, start, all, out[row])) {
        if (!header.isLive()) {
          throw new SkipException(
              label(row)
                  + " has no sample at all from "
                  + Numbers.plain(context.secondsAt(start))
                  + " s to the next gap or the end; leave the channel out");
        }
        skip(count);
        pending.discardBefore(end);
        return;
      }
    }
    pending.discardBefore(end);
    context.emit(out);
  }

  /** Returns false if the channel has no good sample to fill from. */
  private boolean fill(int row, long start, float[] all, float[] out) {
    int next = 0;
    for (int i = 0; i < out.length; i++) {
      if (Float.isFinite(all[i])) {
        anchorEnd[row] = start + i + 1;
        anchorValue[row] = all[i];
        continue;
      }
      for (next = Math.max(next, i); next < all.length && !Float.isFinite(all[next]); ) {
        next++;
      }
      long left = anchorEnd[row] - 1;
      if (next == all.length && left < 0) {
        return false;
      } else if (next == all.length || left < 0) {
        out[i] = left < 0 ? all[next] : (float) anchorValue[row];
      } else {
        double slope = (all[next] - anchorValue[row]) / (start + next - left);
        out[i] = (float) (anchorValue[row] + slope * (start + i - left));
      }
    }
    return true;
  }

  private static boolean isComplete(float[][] rows) {
    for (float[] row : rows) {
      for (float value : row) {
        if (!Float.isFinite(value)) {
          return false;
        }
      }
    }
    return true;
  }

  private String label(int row) {
    return header.channels().get(row).label();
  }
}
