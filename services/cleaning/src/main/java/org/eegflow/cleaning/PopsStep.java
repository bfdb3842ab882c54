package org.eegflow.cleaning;

import static org.eegflow.cleaning.Workpiece.text;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eegflow.dsp.repair.ContactFaults;
import org.eegflow.dsp.repair.ContactRules;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code pops} step. */
public final class PopsStep extends RepairStep {
  private static final Option<Double> THRESHOLD =
      Option.of(
          "threshold",
          Kind.NUMBER.where("a number of 3 or more", times -> times >= 3),
          8.0,
          "In a fault, what the other channels cannot predict has this many times its usual power.");
  private static final Option<Double> SHARE =
      Option.of(
          "share",
          Kind.SHARE,
          0.15,
          "A channel that is repaired for more of the time is listed as bad.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "pops",
        Service.CLEANING,
        "Repairs electrode pops and spells of loose contact from the other channels, only while they last.",
        THRESHOLD,
        SHARE);
  }

  @Override
  void repair(Options options, Workpiece work, List<Span> live) {
    List<Channel> channels = work.goodChannels();
    ContactFaults faults =
        new ContactFaults(work.goodRows(), work.rateHz(), live, options.get(THRESHOLD));
    work.change(faults::repair);
    Map<String, List<Span>> repairs = new LinkedHashMap<>();
    for (int c = 0; c < channels.size(); c++) {
      List<Span> spans = faults.spans(c);
      if (!spans.isEmpty()) {
        repairs.put(channels.get(c).label(), spans);
      }
      double share = Spans.length(spans) / (double) Spans.length(live);
      if (share > options.get(SHARE)) {
        listAsBad(work, channels.get(c).label(), share);
      }
      List<Span> doubtful =
          spans.stream()
              .filter(
                  span ->
                      share > options.get(SHARE)
                          || span.length() >= ContactRules.USUAL.seizureSeconds() * work.rateHz())
              .toList();
      if (!doubtful.isEmpty()) {
        work.doubt(
            "rebuilt "
                + channels.get(c).label()
                + " for so long that its fault may be a seizure or discharges under that electrode",
            doubtful);
      }
    }
    double seconds = publishRepairs(work, repairs);
    int count = repairs.values().stream().mapToInt(List::size).sum();
    String where = count == 0 ? "" : ", in " + String.join(", ", repairs.keySet());
    work.info(
        "faults-repaired",
        text("Faults of one electrode repaired: %d, %.1f s in all%s", count, seconds, where),
        Map.of(
            "count",
            "" + count,
            "seconds",
            text("%.3f", seconds),
            "channels",
            String.join(",", repairs.keySet())));
  }

  /** It counts as interpolated, so that the rest of it stays. */
  private static void listAsBad(Workpiece work, String label, double share) {
    String reason = text("loose for %.0f %% of the time, and estimated only then", 100 * share);
    work.markChannel(label, reason);
    List<BadChannel> bad =
        work.header().badChannels().stream()
            .map(one -> one.label().equals(label) ? new BadChannel(label, reason, true) : one)
            .toList();
    work.header(work.header().edit().badChannels(bad).build());
  }
}
