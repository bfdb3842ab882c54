package org.eegflow.referencing;

import static java.util.stream.Collectors.joining;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eegflow.dsp.reference.Montage;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.run.Publisher;
import org.eegflow.pipeline.step.Processor;
import org.eegflow.pipeline.step.StepContext;
import org.jspecify.annotations.Nullable;

/** Applies a montage to each chunk, and publishes the removed signal if asked to. */
final class Referencer implements Processor {
  private final Montage montage;
  private final StepContext context;
  private final @Nullable Processor saved;
  private final long[] missing;

  Referencer(Montage montage, Header input, boolean save, StepContext context) {
    this.montage = montage;
    this.context = context;
    missing = context.state().longs("missing", 1);
    report(input);
    Header removed =
        Header.of(input.rateHz(), input.samples(), List.of(Channel.eeg("reference")))
            .startTime(input.startTime())
            .gaps(input.gaps())
            .build();
    saved = save ? new Publisher(context, removed, context.fileStem(), true) : null;
  }

  private void report(Header input) {
    Header output = montage.header();
    String sources = String.join(", ", montage.sources());
    String message =
        switch (output.reference().kind()) {
          case BIPOLAR -> "bipolar montage: " + String.join(", ", output.labels());
          case AVERAGE -> "referenced to the average of " + montage.sources().size() + " channels";
          default ->
              "referenced to " + (montage.sources().size() > 1 ? "the mean of " : "") + sources;
        };
    String dropped = only(input, output);
    String added = only(output, input);
    if (!sources.isEmpty()) {
      message +=
          (dropped.isEmpty() ? "" : "; dropped " + dropped)
              + (added.isEmpty() ? "" : "; restored " + added);
    }
    context.audit(
        AuditEvent.Level.INFO,
        "referenced",
        message + (output.ica() == null ? "" : "; converted the ICA decomposition"),
        Map.of(
            "sources",
            sources,
            "dropped",
            dropped,
            "added",
            added,
            "rankLoss",
            Integer.toString(output.rankLoss())));
    montage.warnings().forEach(warning -> context.warn("reference-doubtful", warning));
  }

  private static String only(Header here, Header notThere) {
    Set<String> others = new HashSet<>(notThere.labels());
    return here.labels().stream().filter(label -> !others.contains(label)).collect(joining(", "));
  }

  @Override
  public void accept(Chunk chunk) {
    double[] removed = montage.removed(chunk.rows());
    missing[0] += countMissing(removed);
    if (saved != null) {
      float[] row = new float[removed.length];
      for (int i = 0; i < row.length; i++) {
        row[i] = (float) removed[i];
      }
      saved.accept(new Chunk(chunk.start(), new float[][] {row}));
    }
    context.emit(montage.apply(chunk.rows(), removed));
  }

  private static int countMissing(double[] values) {
    int count = 0;
    for (double value : values) {
      count += Double.isFinite(value) ? 0 : 1;
    }
    return count;
  }

  @Override
  public void finish() {
    if (missing[0] > 0) {
      context.warn(
          "reference-missing",
          "the reference is missing at "
              + missing[0]
              + " samples, so every referenced channel is too; put repair-gaps first, or exclude the channel");
    }
    if (saved != null) {
      saved.finish();
    }
  }
}
