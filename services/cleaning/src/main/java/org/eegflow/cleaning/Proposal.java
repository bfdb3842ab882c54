package org.eegflow.cleaning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.ica.Components;
import org.eegflow.dsp.ica.Excerpt;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Span;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.step.ReviewRequest;
import org.jspecify.annotations.Nullable;

/** Puts a step's components before a person. */
final class Proposal {
  private static final double EXCERPT_SECONDS = 8;

  private static final int ORDINARY_EXCERPTS = 3;
  private static final int MOST_CHANNELS = 32;

  private final Workpiece work;
  private final Excerpt data;
  private final Components components;
  private final ComponentReport.Findings findings;
  private final int length;

  /** The components are those of the data. */
  Proposal(Workpiece work, Excerpt data, Components components, ComponentReport.Findings findings) {
    this.work = work;
    this.data = data;
    this.components = components;
    this.findings = findings;
    length =
        (int)
            Math.min(
                EXCERPT_SECONDS * data.rateHz(),
                (double) data.pieces().stream().mapToLong(Span::length).max().orElseThrow());
  }

  /** Publishes the proposal, and gives what the step must throw. */
  ReviewRequest request(String step, List<Channel> channels) {
    int count = Math.min(MOST_CHANNELS, channels.size());
    List<Integer> shown =
        IntStream.range(0, count).mapToObj(i -> i * channels.size() / count).toList();
    Map<String, @Nullable Object> tree = ComponentReport.tree(work, channels, components, findings);
    tree.put("step", step);
    tree.put("shown", shown.stream().map(row -> row + 1).toList());
    tree.put("excerpts", starts().stream().map(start -> excerpt(start, shown)).toList());
    work.context()
        .publish(new Result.Attachment(ReviewRequest.PROPOSAL, Json.write(tree).getBytes(UTF_8)));

    List<Integer> proposed = findings.rejected();
    work.context()
        .note(
            ReviewRequest.CHOICES,
            DoubleStream.concat(
                    DoubleStream.of(components.count()), proposed.stream().mapToDouble(i -> i + 1))
                .toArray());
    String list =
        proposed.stream()
            .map(i -> (i + 1) + " (" + findings.verdicts().get(i).label().id() + ")")
            .collect(joining(", "));
    String reason =
        Workpiece.text(
            "%s proposes to remove %d of %d components%s",
            step, proposed.size(), components.count(), list.isEmpty() ? "" : ": " + list);
    work.info(
        ReviewRequest.REQUESTED,
        reason,
        Map.of(
            "proposed", proposed.stream().map(i -> "" + (i + 1)).collect(joining(",")),
            "labels",
                findings.verdicts().stream()
                    .map(verdict -> verdict.label().id())
                    .collect(joining(",")),
            "varianceShares",
                Arrays.stream(components.shares())
                    .mapToObj(share -> Workpiece.text("%.3f", share))
                    .collect(joining(","))));
    return new ReviewRequest(reason, work.signal());
  }

  /** Where the proposal changes most, then a few places spread over the recording. */
  private List<Integer> starts() {
    List<Integer> all = new ArrayList<>();
    for (Span piece : data.pieces()) {
      for (long start = piece.start(); start + length <= piece.end(); start += length) {
        all.add((int) start);
      }
    }
    Stream<Integer> spread =
        IntStream.range(0, ORDINARY_EXCERPTS)
            .mapToObj(i -> all.get((2 * i + 1) * all.size() / (2 * ORDINARY_EXCERPTS)));
    return Stream.concat(
            Stream.of(Collections.max(all, Comparator.comparingDouble(this::proposedEnergy))),
            spread)
        .distinct()
        .toList();
  }

  private double proposedEnergy(int start) {
    double sum = 0;
    for (int component : findings.rejected()) {
      float[] course = components.courses().rows()[component];
      double squares =
          IntStream.range(start, start + length)
              .mapToDouble(t -> (double) course[t] * course[t])
              .sum();
      sum += squares * Matrices.dot(components.maps()[component], components.maps()[component]);
    }
    return sum;
  }

  private Object excerpt(int start, List<Integer> shown) {
    int piece = 0;
    while (data.pieces().get(piece).end() <= start) {
      piece++;
    }
    double onset =
        work.header().timeline().secondsAt(data.sources().get(piece).start())
            + (start - data.pieces().get(piece).start()) / data.rateHz();
    int step = Math.max(1, (int) (data.rateHz() / ComponentReport.LOWEST_COURSE_RATE_HZ));
    Function<float[], double[]> cut =
        row ->
            ComponentReport.round(
                IntStream.range(0, length / step).mapToDouble(t -> row[start + t * step]).toArray(),
                3);
    return Json.object(
        "onset",
        Math.round(1000 * onset) / 1000.0,
        "rate",
        data.rateHz() / step,
        "signal",
        shown.stream().map(row -> cut.apply(data.rows()[row])).toList(),
        "activations",
        Arrays.stream(components.courses().rows()).map(cut).toList());
  }
}
