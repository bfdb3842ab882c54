package org.eegflow.filtering;

import org.eegflow.dsp.signal.Span;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.state.SampleBuffer;
import org.eegflow.pipeline.step.Processor;
import org.eegflow.pipeline.step.StepContext;

/** Filters forward and backward in blocks whose edges depend only on the sample number. */
final class ZeroPhaseProcessor implements Processor {
  /** The lookahead is filtered twice, so blocks are longer than it where memory allows. */
  private static final int BLOCKS_PER_LOOKAHEAD = 3;

  private static final long ROOMY_BLOCK_VALUES = 4 << 20;
  private static final long LEAST_BLOCK = 1024;

  private final FilteredRows rows;
  private final StepContext context;
  private final SampleBuffer pending;
  private final long lookahead;
  private final long block;

  ZeroPhaseProcessor(FilteredRows rows, int channels, StepContext context) {
    this.rows = rows;
    this.context = context;
    pending = context.state().buffer("pending");
    lookahead = rows.filter.lookaheadSamples();
    long roomy = Math.min(BLOCKS_PER_LOOKAHEAD * lookahead, ROOMY_BLOCK_VALUES / channels);
    block = Math.max(LEAST_BLOCK, Math.max(lookahead, roomy));
  }

  @Override
  public void accept(Chunk chunk) {
    pending.append(chunk);
    while (pending.end() - pending.start() >= block + lookahead) {
      filterUpTo(pending.start() + block, false);
    }
  }

  @Override
  public void endStretch() {
    if (pending.end() > pending.start()) {
      filterUpTo(pending.end(), true);
    }
  }

  private void filterUpTo(long end, boolean last) {
    Span span = new Span(pending.start(), end);
    boolean first = span.start() == context.stretch().start();
    rows.emit(rows.filter.zeroPhase(pending, span, first, last, rows.state), pending, span.start());
    pending.discardBefore(end);
  }
}
