package org.eegflow.windowing;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.WindowSet;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Length;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Plan;
import org.eegflow.pipeline.step.Processor;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.Step;
import org.eegflow.pipeline.step.StepContext;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code windows} step. Windows are ranges over the one signal, so no sample is copied. */
public final class WindowsStep implements Step {
  private static final Option<List<Length>> LENGTHS =
      Option.required(
          "lengths",
          Kind.LENGTH_OF_TIME.list(),
          "The window lengths. Each names a folder, as typed.");
  private static final Option<String> ALIGN =
      Option.of(
          "align",
          Kind.choice("center", "start"),
          "center",
          "center cuts the remainder half from each end; start cuts it from the end, and is the only"
              + " choice for a live feed.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "windows",
        Service.WINDOWING,
        "Lays whole windows end to end, never across a gap. A length that does not fit is skipped and logged.",
        LENGTHS,
        ALIGN);
  }

  @Override
  public boolean readsSamples() {
    return false;
  }

  @Override
  public void check(Options options) {
    List<String> names = options.get(LENGTHS).stream().map(Length::text).toList();
    require(!names.isEmpty(), "lengths must name at least one length, as in [2min]");
    require(Set.copyOf(names).size() == names.size(), "lengths has one twice: %s", names);
  }

  @Override
  public Plan plan(Options options, Header input) {
    boolean centered = options.get(ALIGN).equals("center");
    require(
        !(centered && input.isLive()),
        "a live feed has no known end to centre on; set windows.align=start");
    List<WindowSet> sets = new ArrayList<>();
    for (Length length : options.get(LENGTHS)) {
      require(length.samples(input.rateHz()) > 0, "%s is shorter than one sample", length);
      sets.add(new WindowSet(length.text(), length.samples(input.rateHz()), centered));
    }
    Header output = input.edit().windows(sets).build();
    return Plan.observing(output, context -> new Tally(output, context));
  }

  /** Counts the windows as they pass, since a live feed's length is not known before. */
  private static final class Tally implements Processor {
    private final Header header;
    private final StepContext context;
    private final long[] counts;

    /** The length of the current stretch, and of the longest. */
    private final long[] samples;

    Tally(Header header, StepContext context) {
      this.header = header;
      this.context = context;
      counts = context.state().longs("counts", header.windows().size());
      samples = context.state().longs("samples", 2);
    }

    @Override
    public void accept(Chunk chunk) {
      samples[0] += chunk.length();
    }

    @Override
    public void endStretch() {
      Arrays.setAll(counts, i -> counts[i] + samples[0] / header.windows().get(i).samples());
      samples[1] = Math.max(samples[1], samples[0]);
      samples[0] = 0;
    }

    @Override
    public void finish() {
      String available =
          (context.stretch().start() > 0 ? "the longest stretch between gaps" : "the recording")
              + " lasts only "
              + Numbers.plain(samples[1] / header.rateHz())
              + " s";
      List<String> skipped = new ArrayList<>();
      for (int i = 0; i < counts.length; i++) {
        String name = header.windows().get(i).name();
        Outcome.State state = counts[i] > 0 ? Outcome.State.DONE : Outcome.State.SKIPPED;
        context.audit(
            AuditEvent.Level.INFO,
            AuditEvent.WINDOWS,
            counts[i] > 0
                ? counts[i] + (counts[i] == 1 ? " window" : " windows") + " of " + name
                : "too short: " + available,
            Map.of(
                AuditEvent.LENGTH,
                name,
                AuditEvent.STATE,
                state.id(),
                "windows",
                Long.toString(counts[i])));
        if (counts[i] == 0) {
          skipped.add(name);
        }
      }
      if (!skipped.isEmpty()) {
        context.leftOut("skipped " + String.join(", ", skipped) + ": " + available);
      }
    }
  }
}
