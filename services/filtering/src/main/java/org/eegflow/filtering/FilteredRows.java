package org.eegflow.filtering;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.List;
import org.eegflow.dsp.filter.BlockFilter;
import org.eegflow.dsp.filter.IirFilter;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Samples;
import org.eegflow.pipeline.step.StepContext;

/** The rows that a filter works on, and how they rejoin the others. */
final class FilteredRows {
  final BlockFilter filter;
  final double[] state;

  private final int[] rows;
  private final Header header;
  private final StepContext context;

  FilteredRows(List<IirFilter> filters, int[] rows, Header header, StepContext context) {
    this.rows = rows;
    this.header = header;
    this.context = context;
    filter = new BlockFilter(filters, rows);
    state = context.state().doubles("delays", filter.stateSize());
  }

  /** Passes a block on: the filtered rows, and the others as the source has them. */
  void emit(float[][] filtered, Samples source, long from) {
    require(
        !BlockFilter.metNonFinite(state),
        "the signal has missing (NaN) or infinite samples, which a filter would spread over the"
            + " whole channel; put a repair-gaps step before it");
    float[][] all = new float[header.channels().size()][];
    for (int i = 0; i < rows.length; i++) {
      all[rows[i]] = filtered[i];
    }
    for (int row = 0; row < all.length; row++) {
      if (all[row] == null) {
        all[row] = new float[filtered[0].length];
        source.copy(row, from, all[row], all[row].length);
      }
    }
    context.emit(all);
  }
}
