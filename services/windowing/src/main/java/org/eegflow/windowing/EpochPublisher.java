package org.eegflow.windowing;

import java.util.List;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.EpochSet;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Samples;
import org.eegflow.pipeline.cut.Cutter;
import org.eegflow.pipeline.cut.Grid;
import org.eegflow.pipeline.cut.Ranges;
import org.eegflow.pipeline.cut.Ranges.Range;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.step.Processor;
import org.eegflow.pipeline.step.StepContext;

/** Cuts epochs out of the passing signal and publishes them, in order of time. */
final class EpochPublisher {
  private final EpochShape shape;
  private final Header input;
  private final List<String> labels;
  private final StepContext context;

  private EpochPublisher(EpochShape shape, Header input, StepContext context) {
    this.shape = shape;
    this.input = input;
    this.context = context;
    labels = input.labels();
  }

  static Processor listed(EpochSet set, Header input, StepContext context) {
    EpochPublisher publisher =
        new EpochPublisher(
            new EpochShape(set.samples(), set.samplesBefore(), set.baseline()), input, context);
    Cutter.Reader reader =
        (whole, samples) -> {
          for (Range range : whole) {
            publisher.publish(
                (int) range.number(),
                set.epochs().size(),
                set.epochs().get((int) range.number() - 1),
                samples);
          }
        };
    return new Cutter(Ranges.of(set, context.state()), reader, context);
  }

  static Processor live(
      Grid grid, String label, EpochShape shape, Header input, StepContext context) {
    EpochPublisher publisher = new EpochPublisher(shape, input, context);
    long[] published = context.state().longs("published", 1);
    long[] passed = context.state().longs("passed", 1);
    Cutter.Reader reader =
        (whole, samples) -> {
          for (Range range : whole) {
            Event event =
                new Event(context.secondsAt(range.start() + shape.samplesBefore()), 0, label);
            long dropped = range.number() - passed[0] - 1;
            if (dropped > 0) {
              context.warn(
                  "epochs-dropped",
                  "dropped "
                      + dropped
                      + " epochs touching a gap or the start, before "
                      + Numbers.plain(event.onset())
                      + " s");
            }
            passed[0] = range.number();
            published[0]++;
            publisher.publish(
                Math.toIntExact(published[0]),
                0,
                new EpochSet.Epoch(range.start(), event, ""),
                samples);
          }
        };
    return new Cutter(
        grid.ranges(shape.samplesBefore(), shape.samples(), input.rateHz(), context),
        reader,
        context);
  }

  private void publish(int number, int count, EpochSet.Epoch epoch, Samples samples) {
    float[][] rows = new float[labels.size()][shape.samples()];
    boolean missing = false;
    for (int row = 0; row < rows.length; row++) {
      samples.copy(row, epoch.start(), rows[row], shape.samples());
      if (input.channels().get(row).type().isBiopotential()) {
        missing |= hasMissing(rows[row]);
        EpochShape.subtractBaseline(rows[row], shape.baseline());
      }
    }
    String flag = missing && epoch.flag().isEmpty() ? "missing samples" : epoch.flag();
    if (missing) {
      context.info("epochs-flagged", "epoch " + number + " has missing samples");
    }
    context.publish(
        new Result.Epoch(
            number,
            count,
            epoch.event(),
            flag,
            input.rateHz(),
            -shape.samplesBefore() / input.rateHz(),
            labels,
            rows));
  }

  private static boolean hasMissing(float[] row) {
    for (float value : row) {
      if (Float.isNaN(value)) {
        return true;
      }
    }
    return false;
  }
}
