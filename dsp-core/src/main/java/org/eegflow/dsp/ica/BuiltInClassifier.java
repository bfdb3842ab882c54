package org.eegflow.dsp.ica;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.internal.linalg.Moments;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Span;

/**
 * Labels components by rules on their map, spectrum and time course. It is not ICLabel, and its
 * scores are degrees of evidence, not probabilities.
 *
 * <p>An artifact's evidence is that of its weakest necessary sign, and it gets the label only above
 * one half. The rules ask whether the artifact dominates the component, not whether it is present:
 * removing brain activity costs far more than keeping a small artifact.
 */
public final class BuiltInClassifier {
  /** Weaker evidence is not worth a sentence. */
  private static final double WORTH_TELLING = 0.15;

  /** A component with a smaller share of the variance is rounding noise. */
  public static final double ABSENT_SHARE = 1e-10;

  private final MapTraits map;
  private final SpectrumTraits spectrum;
  private final CourseTraits course;
  private final List<Evidence> found = new ArrayList<>();

  private record Evidence(Source source, double strength, String reason) {}

  private BuiltInClassifier(MapTraits map, SpectrumTraits spectrum, CourseTraits course) {
    this.map = map;
    this.spectrum = spectrum;
    this.course = course;
  }

  /** Whether enough channels have positions. Without them the rules are stricter. */
  public static boolean canReadMaps(List<Channel> channels) {
    return MapTraits.canUsePositions(channels);
  }

  /**
   * Gives a verdict for each component of at least 10 s of data at 40 Hz or more.
   *
   * @param leads the same excerpt of the EOG and ECG channels in {@code leadChannels}, which may be
   *     none
   */
  public static List<Verdict> classify(
      Components components, List<Channel> channels, Excerpt leads, List<Channel> leadChannels) {
    List<MapTraits> maps = MapTraits.of(components, channels);
    List<SpectrumTraits> spectra = Stream.of(components.spectra()).map(SpectrumTraits::of).toList();
    double[] fast =
        IntStream.range(0, components.count())
            .filter(i -> components.shares()[i] > ABSENT_SHARE)
            .mapToDouble(i -> spectra.get(i).fastDb())
            .toArray();
    double usualFastDb = Quantiles.quantile(fast, fast.length, 0.25);
    Verdict[] verdicts = new Verdict[components.count()];
    Parallel.forEach(
        verdicts.length,
        i -> {
          float[] row = components.courses().rows()[i];
          BuiltInClassifier rules =
              new BuiltInClassifier(
                  maps.get(i), spectra.get(i), CourseTraits.of(row, leads.rateHz()));
          if (components.shares()[i] > ABSENT_SHARE) {
            rules.muscle(usualFastDb);
            rules.eye(components.shares()[i]);
            rules.heart();
            rules.lineNoise();
            rules.channelNoise();
            for (int lead = 0; lead < leadChannels.size(); lead++) {
              rules.lead(
                  leadChannels.get(lead), correlation(row, leads.rows()[lead], leads.pieces()));
            }
            verdicts[i] = rules.verdict();
          } else {
            verdicts[i] =
                new Verdict(
                    new double[] {0, 0, 0, 0, 0, 0, 1},
                    List.of("It is not in the data: it was removed before"));
          }
        });
    return List.of(verdicts);
  }

  /** It must also stand out from its fellows, or a filtered recording would be all muscle. */
  private void muscle(double usualFastDb) {
    double fast = spectrum.fastDb();
    add(
        Source.MUSCLE,
        all(rising(fast, -5, 3), rising(fast - usualFastDb, 2, 8)),
        "Its spectrum does not fall as the brain's does: 25-45 Hz is at %+.0f dB against 2-7 Hz",
        fast);
  }

  private void eye(double share) {
    double slow = spectrum.slowDb();
    double blinks = all(rising(course.skew(), 0.7, 1.9), rising(course.kurtosis(), 2, 8));
    if (map.nearEyes()) {
      add(
          Source.EYE,
          all(rising(map.eyeFit(), 0.8, 0.96), rising(slow, 8.5, 12.5)),
          "Its map peaks at %s and fits the eyes' field to %.0f %%, and it is slow: 1-3 Hz is %.0f dB above 5-15 Hz",
          map.peak().label(),
          100 * map.eyeFit(),
          slow);
      add(
          Source.EYE,
          all(rising(map.eyeFit(), 0.6, 0.9), rising(slow, 4, 9), blinks),
          "It has one-sided pulses like blinks (skew %.1f), strongest at %s",
          course.skew(),
          map.peak().label());
    } else if (Double.isNaN(map.eyeFit())) {
      add(
          Source.EYE,
          0.8
              * all(
                  blinks,
                  rising(slow, 7, 12),
                  rising(share, 0.01, 0.05),
                  rising(-map.focus(), -0.95, -0.7)),
          "It has large, slow, one-sided pulses like blinks (skew %.1f), strongest at %s; its map could not be checked",
          course.skew(),
          map.peak().label());
    }
  }

  private void heart() {
    add(
        Source.HEART,
        all(rising(course.pulse(), 0.15, 0.45), rising(course.kurtosis(), 0, 6)),
        "Sharp spikes recur about %.0f times a minute (kurtosis %.1f)",
        course.beatsPerMinute(),
        course.kurtosis());
  }

  private void lineNoise() {
    add(
        Source.LINE_NOISE,
        rising(spectrum.mainsShare(), 0.3, 0.9),
        "%.0f %% of its power lies in a line at %d Hz",
        100 * spectrum.mainsShare(),
        spectrum.mainsHz());
  }

  /** On a sparse cap the brain's sources are focal too, so the course must have pops as well. */
  private void channelNoise() {
    double alone =
        Double.isNaN(map.neighbour())
            ? rising(map.focus(), 0.7, 0.95)
            : all(rising(map.focus(), 0.45, 0.85), rising(-map.neighbour(), -0.4, -0.1));
    add(
        Source.CHANNEL_NOISE,
        all(alone, rising(course.kurtosis(), 10, 90)),
        "%.0f %% of its map is on %s alone, and it has rare jumps (kurtosis %.0f)",
        100 * map.focus(),
        map.peak().label(),
        course.kurtosis());
  }

  /** An EOG lead picks up the frontal lobes too, so the component must also be slow. */
  private void lead(Channel lead, double correlation) {
    boolean eye = lead.type() == ChannelType.EOG;
    add(
        eye ? Source.EYE : Source.HEART,
        all(rising(correlation, 0.55, 0.9), eye ? rising(spectrum.slowDb(), 5, 10) : 1),
        "It follows %s with a correlation of %.2f",
        lead.label(),
        correlation);
  }

  private Verdict verdict() {
    double rest = 1 - found.stream().mapToDouble(Evidence::strength).max().orElse(0);
    double rhythm = rising(spectrum.rhythmDb(), 1.5, 5);
    double falling = all(rising(-spectrum.fastDb(), 3, 11), rising(-course.kurtosis(), -25, -5));
    double brain = all(Math.max(rhythm, 0.8 * falling), rising(-map.focus(), -0.95, -0.55));
    // The likelier of the two gets all that is left, so that a split never favours an artifact.
    double scale = rest / Math.max(brain, 1 - brain);
    if (rhythm > 0.8 * falling) {
      add(
          Source.BRAIN,
          scale * brain,
          "It has a rhythm at %d Hz that stands out by %.0f dB",
          spectrum.rhythmHz(),
          spectrum.rhythmDb());
    } else {
      add(
          Source.BRAIN,
          scale * brain,
          "It is steady, and its spectrum falls by %.0f dB from 2-7 Hz to 25-45 Hz",
          -spectrum.fastDb());
    }
    add(Source.OTHER, scale * (1 - brain), "No one kind of source clearly dominates it");
    double[] scores =
        Stream.of(Source.values())
            .mapToDouble(
                source ->
                    found.stream()
                        .filter(e -> e.source == source)
                        .mapToDouble(Evidence::strength)
                        .max()
                        .orElse(0))
            .toArray();
    return new Verdict(
        Matrices.scale(scores, 1 / Arrays.stream(scores).reduce(0, Double::sum)),
        found.stream()
            .sorted(Comparator.comparingDouble(e -> -e.strength))
            .filter(e -> e.strength > (e.source == Source.OTHER ? 0.49 : WORTH_TELLING))
            .map(Evidence::reason)
            .toList());
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  private void add(Source source, double strength, String reason, Object... values) {
    if (strength > 0) {
      found.add(new Evidence(source, strength, String.format(Locale.ROOT, reason, values)));
    }
  }

  /** 0 up to {@code none} and for NaN, 1 from {@code full} on, and linear between. */
  private static double rising(double value, double none, double full) {
    return value > none ? Math.min(1, (value - none) / (full - none)) : 0;
  }

  private static double all(double... signs) {
    return Arrays.stream(signs).min().orElseThrow();
  }

  private static double correlation(float[] a, float[] b, List<Span> spans) {
    double[][] covariance = Moments.covariance(new float[][] {a, b}, spans);
    return Math.abs(covariance[0][1]) / Math.sqrt(covariance[0][0] * covariance[1][1]);
  }
}
