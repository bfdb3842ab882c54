package org.eegflow.cleaning;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.Optional;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Length;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Plan;
import org.eegflow.pipeline.step.Step;

/** A step that works on the good EEG channels of a whole recording and carries the rest through. */
abstract class CleaningStep implements Step {
  /** Below this many, the spread of the channels says too little to tell outliers by. */
  static final int FEW_CHANNELS = 8;

  static final Kind<Length> TIME_OR_ZERO =
      Kind.OFFSET.where("a length of time such as 0, 250ms or 1s", time -> time.seconds() >= 0);

  /**
   * Says why the step does not apply to a signal of this shape, if so. Bad channels are not yet
   * known when a recipe is checked; what depends on them belongs in {@link #clean}.
   *
   * @throws IllegalArgumentException when the options do not fit the recording
   */
  Optional<String> reasonToLeaveOut(Options options, Header input) {
    return Optional.empty();
  }

  /** The heap that the step needs beside the signal. */
  abstract long workingBytes(Options options, Header input);

  /** Whether it calls {@link Workpiece#change}, which keeps a copy to compare with. */
  boolean changesSamples() {
    return true;
  }

  abstract void clean(Options options, Workpiece work);

  /** The header after the step, as far as it is known beforehand. It may refuse the options. */
  Header expected(Options options, Header input) {
    return input;
  }

  @Override
  public final Plan plan(Options options, Header input) {
    String name = spec().name();
    require(!input.isLive(), "needs a whole recording; take it out of a live feed's recipe");
    require(
        input.rows(Workpiece::isEeg).length > 0,
        "cleans EEG channels, and this recording has none; 'eegflow inspect' shows their types");
    Optional<String> reason = reasonToLeaveOut(options, input);
    if (reason.isPresent()) {
      return Plan.leftOut(input, reason.get());
    }
    return Plan.whole(
        expected(options, input),
        workingBytes(options, input) + (changesSamples() ? eegBytes(input) : 0),
        (signal, context) -> {
          Workpiece work = new Workpiece(name, signal, context);
          clean(options, work);
          return work.signal();
        });
  }

  /** The size of one float copy of the EEG channels. */
  static long eegBytes(Header header) {
    return header.rows(Workpiece::isEeg).length * header.samples() * Float.BYTES;
  }

  /** The size of some rows of doubles for each thread that may be at work. */
  static long scratchBytes(Header header, int rows) {
    int cores = Runtime.getRuntime().availableProcessors();
    int threads = Math.min(cores, header.channels().size());
    return header.samples() * Double.BYTES * rows * threads;
  }
}
