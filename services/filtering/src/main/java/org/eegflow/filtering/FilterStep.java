package org.eegflow.filtering;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.List;
import java.util.stream.Stream;
import org.eegflow.dsp.filter.Butterworth;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.ChannelList;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Plan;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.Step;
import org.eegflow.pipeline.step.StepSpec;

/** What the Butterworth steps share: the options, the choice of channels and the audit event. */
abstract class FilterStep implements Step {
  static final Option<Integer> ORDER =
      Option.of(
          "order",
          Kind.whole(1, Butterworth.MAX_ORDER),
          4,
          "The argument of MATLAB's butter, so a band filter has twice as many poles.");
  static final Option<Double> CUTOFF =
      Option.required("cutoff", Kind.POSITIVE, "Hz at which one pass is 3 dB down.");
  static final Option<Double> LOW = Option.required("low", Kind.POSITIVE, "The lower edge in Hz.");
  static final Option<Double> HIGH =
      Option.required("high", Kind.POSITIVE, "The upper edge in Hz.");

  private static final Option<String> PHASE =
      Option.of(
          "phase",
          Kind.choice("zero", "causal"),
          "zero",
          "zero is MATLAB's filtfilt; causal is one forward pass.");
  private static final Option<String> START =
      Option.of(
          "start",
          Kind.choice("rest", "steady"),
          "rest",
          "How a causal filter starts: from zeros, as MATLAB's filter, or settled on the first"
              + " sample, so that an offset does not ring.");
  private static final Option<List<String>> CHANNELS =
      Option.optional(
          "channels",
          Kind.CHANNELS,
          "The channels to filter. By default all EEG, EOG, ECG and EMG.");

  private static final Option<List<ChannelType>> TYPE =
      Option.optional(
          "type", Kind.choice(ChannelType.class).list(), "Without channels, the types to filter.");

  static StepSpec spec(String name, String summary, Option<?>... own) {
    Option<?>[] options =
        Stream.concat(Stream.of(own), Stream.of(PHASE, START, CHANNELS, TYPE))
            .toArray(Option<?>[]::new);
    return StepSpec.of(name, Service.FILTERING, summary, options);
  }

  static void checkBand(Options options) {
    require(
        options.get(LOW) < options.get(HIGH),
        "low (%s Hz) must be below high (%s Hz)",
        Numbers.plain(options.get(LOW)),
        Numbers.plain(options.get(HIGH)));
  }

  private static boolean isChosen(Options options, ChannelType type) {
    return options.find(TYPE).map(types -> types.contains(type)).orElse(type.isBiopotential());
  }

  abstract void design(Options options, FilterDesign design);

  @Override
  public final Plan plan(Options options, Header input) {
    int[] rows =
        options
            .find(CHANNELS)
            .map(list -> ChannelList.resolve(list, input.channels()))
            .orElseGet(() -> input.rows(channel -> isChosen(options, channel.type())));
    if (rows.length == 0) {
      return Plan.leftOut(
          input,
          options.find(TYPE).isPresent()
              ? "there is no channel of that type to filter"
              : "there is no EEG, EOG, ECG or EMG channel to filter");
    }
    FilterDesign design = new FilterDesign(input.rateHz());
    design(options, design);
    boolean causal = options.get(PHASE).equals("causal");
    if (design.filters().isEmpty()) {
      return Plan.headerOnly(input, context -> design.report(context, causal));
    }
    return Plan.streaming(
        input,
        context -> {
          design.report(context, causal);
          FilteredRows filtered = new FilteredRows(design.filters(), rows, input, context);
          return causal
              ? new CausalProcessor(filtered, options.get(START).equals("steady"), context)
              : new ZeroPhaseProcessor(filtered, input.channels().size(), context);
        });
  }
}
