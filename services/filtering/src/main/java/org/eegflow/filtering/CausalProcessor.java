package org.eegflow.filtering;

import java.util.Arrays;
import org.eegflow.dsp.signal.Samples;
import org.eegflow.dsp.signal.Span;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.step.Processor;
import org.eegflow.pipeline.step.StepContext;

/** One forward pass, with no delay beyond the filter's own. */
record CausalProcessor(FilteredRows rows, boolean settles, StepContext context)
    implements Processor {

  @Override
  public void accept(Chunk chunk) {
    boolean settle = settles && chunk.start() == context.stretch().start();
    Samples source = Samples.of(chunk.rows());
    rows.emit(
        rows.filter.causal(source, new Span(0, chunk.length()), settle, rows.state), source, 0);
  }

  @Override
  public void endStretch() {
    Arrays.fill(rows.state, 0);
  }
}
