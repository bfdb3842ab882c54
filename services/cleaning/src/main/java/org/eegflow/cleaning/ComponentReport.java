package org.eegflow.cleaning;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.eegflow.dsp.ica.Components;
import org.eegflow.dsp.ica.Excerpt;
import org.eegflow.dsp.ica.Source;
import org.eegflow.dsp.ica.Verdict;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.formats.internal.Npy;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.message.Result;
import org.jspecify.annotations.Nullable;

/**
 * Writes {@code components.json}, whose layout docs/ica.md describes, and the matrices beside it.
 */
final class ComponentReport {
  private static final double COURSE_SECONDS = 10;

  /** Twice the highest frequency, or mains hum would be drawn as a slow rhythm. */
  static final double LOWEST_COURSE_RATE_HZ = 160;

  private static final int HIGHEST_HZ = 80;

  private ComponentReport() {}

  /**
   * What was decided about the components.
   *
   * @param verdicts one for each component
   * @param rejected components counted from 0
   */
  record Findings(String classifier, List<Verdict> verdicts, List<Integer> rejected) {}

  /** Publishes components.json, unmixing.npy and mixing.npy in the step's folder. */
  static void publish(
      Workpiece work,
      List<Channel> channels,
      double[][] unmixing,
      Components components,
      Findings findings) {
    String folder = work.context().fileStem();
    attach(work, folder + "/unmixing.npy", npy(unmixing));
    attach(work, folder + "/mixing.npy", npy(Matrices.transpose(components.maps())));
    attach(
        work,
        folder + "/components.json",
        Json.write(tree(work, channels, components, findings)).getBytes(UTF_8));
  }

  static Map<String, @Nullable Object> tree(
      Workpiece work, List<Channel> channels, Components components, Findings findings) {
    int bins = Math.min(components.spectra()[0].length - 1, HIGHEST_HZ);
    return Json.object(
        "classifier",
        findings.classifier,
        "channels",
        channels.stream().map(ComponentReport::channel).toList(),
        "frequencies",
        IntStream.rangeClosed(1, bins).boxed().toList(),
        "components",
        IntStream.range(0, components.count())
            .mapToObj(i -> component(work.header().timeline(), components, findings, i, bins))
            .toList());
  }

  private static Object channel(Channel channel) {
    Position place = channel.position();
    return Json.object(
        "label",
        channel.label(),
        "position",
        place == null ? null : round(new double[] {place.x(), place.y(), place.z()}, 4));
  }

  private static Object component(
      Timeline timeline, Components components, Findings findings, int i, int bins) {
    Verdict verdict = findings.verdicts.get(i);
    Map<String, Double> scores = new LinkedHashMap<>();
    for (Source source : Source.values()) {
      scores.put(source.id(), Math.round(1000 * verdict.score(source)) / 1000.0);
    }
    double[] db =
        Arrays.stream(components.spectra()[i], 1, bins + 1)
            .map(power -> Math.round(100 * StrictMath.log10(Math.max(power, 1e-20))) / 10.0)
            .toArray();
    return Json.object(
        "number", i + 1,
        "label", verdict.label().id(),
        "scores", scores,
        "reasons", verdict.reasons(),
        "rejected", findings.rejected.contains(i),
        "varianceShare", Math.round(1e5 * components.shares()[i]) / 1e5,
        "map", round(components.maps()[i], 3),
        "spectrum", db,
        "timeCourse", course(timeline, components.courses(), i));
  }

  /** The seconds around the largest excursion, which is where an artifact shows what it is. */
  private static Object course(Timeline timeline, Excerpt courses, int component) {
    float[] row = courses.rows()[component];
    long wanted = Math.round(COURSE_SECONDS * courses.rateHz());
    long length =
        Math.min(wanted, courses.pieces().stream().mapToLong(Span::length).max().orElseThrow());
    int piece = 0;
    int peak = -1;
    for (int p = 0; p < courses.pieces().size(); p++) {
      Span span = courses.pieces().get(p);
      for (int t = (int) span.start(), end = (int) span.end();
          t < end && span.length() >= length;
          t++) {
        if (peak < 0 || Math.abs(row[t]) > Math.abs(row[peak])) {
          peak = t;
          piece = p;
        }
      }
    }
    Span span = courses.pieces().get(piece);
    long start = Math.max(span.start(), Math.min(span.end() - length, peak - length / 2));
    int step = Math.max(1, (int) (courses.rateHz() / LOWEST_COURSE_RATE_HZ));
    double[] values = new double[(int) (length / step)];
    Arrays.setAll(values, t -> row[(int) start + t * step]);
    double onset =
        timeline.secondsAt(courses.sources().get(piece).start())
            + (start - span.start()) / courses.rateHz();
    return Json.object(
        "onset",
        Math.round(1000 * onset) / 1000.0,
        "rate",
        courses.rateHz() / step,
        "values",
        round(values, 3));
  }

  /** Rounds all values where the largest keeps this many digits. */
  static double[] round(double[] values, int digits) {
    double largest = Arrays.stream(values).map(Math::abs).max().orElse(0);
    int decimals = largest > 0 ? digits - 1 - (int) Math.floor(StrictMath.log10(largest)) : 0;
    double scale = StrictMath.pow(10, Math.max(0, decimals));
    return Arrays.stream(values).map(value -> Math.rint(value * scale) / scale).toArray();
  }

  private static byte[] npy(double[][] matrix) {
    float[][] rounded = new float[matrix.length][matrix[0].length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix[i].length; j++) {
        rounded[i][j] = (float) matrix[i][j];
      }
    }
    return Npy.encode(rounded);
  }

  private static void attach(Workpiece work, String path, byte[] content) {
    work.context().publish(new Result.Attachment(path, content));
  }
}
