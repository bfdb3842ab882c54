package org.eegflow.cleaning;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static org.eegflow.cleaning.Workpiece.text;
import static org.eegflow.dsp.internal.Checks.require;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eegflow.dsp.ica.BuiltInClassifier;
import org.eegflow.dsp.ica.Components;
import org.eegflow.dsp.ica.Excerpt;
import org.eegflow.dsp.ica.ExtendedInfomax;
import org.eegflow.dsp.ica.Verdict;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Ica;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.step.Options;

/**
 * The {@code ica} step on one recording. Labelling and removal see only the decomposition in the
 * header, so they give the same bytes whether it was fitted just now or earlier.
 */
final class IcaRun {
  private static final double HIGH_HZ = 80;
  private static final double ICLABEL_HIGH_HZ = 100;
  private static final double FEWEST_SECONDS = 10;

  /** With fewer samples for each weight, ICA finds chance bumps rather than sources. */
  private static final int FEWEST_SAMPLES_A_WEIGHT = 5;

  /** With fewer, every component holds much of the brain's signal. */
  private static final int FEWEST_COMPONENTS_TO_PROPOSE = 8;

  private final Options options;
  private final Workpiece work;
  private final int[] rows;
  private final List<Span> pieces;

  IcaRun(Options options, Workpiece work) {
    this.options = options;
    this.work = work;
    rows = options.get(IcaStep.FIT) ? work.goodIndices() : givenRows(work);
    pieces = Excerpt.choose(work.goodSpans(), work.rateHz(), mostSamples(rows.length));
  }

  /**
   * An excerpt takes 4 bytes a value. Beside it come its whitened copy in double, or its
   * activations and a second pair of both for ICLabel; one piece while it is filtered; and Picard's
   * matrices.
   */
  static long workingBytes(Header header) {
    int channels = header.channels().size();
    long samples = Math.min(header.samples(), mostSamples(channels) + 15_000);
    long piece = Math.min(header.samples(), (long) (36 * header.rateHz()));
    return 16 * (samples + piece) * (channels + 8) + header.samples() + 600L * channels * channels;
  }

  /** 50 for each weight are ample; the upper limit keeps the fit within 800 MB. */
  private static long mostSamples(int channels) {
    return Math.max(
        100_000, Math.min(50L * channels * channels, 48_000_000 / Math.max(1, channels)));
  }

  void run() {
    double seconds = Spans.length(pieces) / work.rateHz();
    if (rows.length < 2) {
      leaveOut("ICA needs at least 2 good channels; there are " + rows.length);
    } else if (seconds < FEWEST_SECONDS) {
      leaveOut(
          text(
              "ICA needs %.0f s of good data, in stretches of 3 s or more; there are %.1f s",
              FEWEST_SECONDS, seconds));
    } else {
      Excerpt data = excerpt(rows, pieces, HIGH_HZ);
      if (!options.get(IcaStep.FIT) || work.isResumed() || fit(data)) {
        Ica ica = requireNonNull(work.header().ica());
        labelAndRemove(data, Matrices.multiply(ica.weights(), ica.sphere()));
      }
    }
  }

  private static int[] givenRows(Workpiece work) {
    Ica ica = work.header().ica();
    if (ica == null) {
      throw new IllegalArgumentException(
          "ica.fit is false, but the recording has no decomposition; set it to true, or use an EEGLAB file with ICA weights");
    }
    ica.channels().forEach(work::requireFinite);
    return ica.channels().stream().mapToInt(row -> row).toArray();
  }

  /** Puts a new decomposition in the header, if the data allow one. */
  private boolean fit(Excerpt data) {
    Header header = work.header();
    // The loss of rank counts interpolated channels too.
    int wanted =
        Math.min(
            rows.length - header.rankLoss(), options.find(IcaStep.COMPONENTS).orElse(rows.length));
    int supported = (int) Math.sqrt(data.samples() / (double) FEWEST_SAMPLES_A_WEIGHT);
    double tolerance = options.get(IcaStep.TOLERANCE);
    Optional<ExtendedInfomax.Fit> found =
        new ExtendedInfomax(options.get(IcaStep.SEED), tolerance, options.get(IcaStep.ITERATIONS))
            .fit(data.rows(), Math.min(wanted, supported));
    if (found.isEmpty()) {
      leaveOut(
          "ICA needs at least 2 independent signals, and the good channels are flat or copies of one");
      return false;
    }
    ExtendedInfomax.Fit fit = found.get();
    int count = fit.weights().length;
    double seconds = data.samples() / data.rateHz();
    work.header(
        header
            .edit()
            .ica(new Ica(fit.weights(), fit.sphere(), Arrays.stream(rows).boxed().toList()))
            .build());
    work.info(
        "ica-fitted",
        text(
            "Fitted %d components to %d channels and %.0f s of good data in %s",
            count, rows.length, seconds, Lines.count(fit.iterations(), "iteration")),
        Map.of(
            "components",
            "" + count,
            "channels",
            "" + rows.length,
            "seconds",
            text("%.3f", seconds),
            "iterations",
            "" + fit.iterations(),
            "gradient",
            text("%.3g", fit.gradient())));
    if (count == supported && supported < wanted) {
      work.context()
          .warn(
              "little-data",
              text(
                  "%.0f s of good data support only %d of %d components; the rest of the signal stays as it is",
                  seconds, count, wanted));
    }
    if (fit.gradient() > tolerance) {
      work.context()
          .warn(
              "not-converged",
              text(
                  "ICA stopped with a gradient of %.2g, above ica.tolerance; raise that or ica.iterations",
                  fit.gradient()));
    }
    return true;
  }

  private void labelAndRemove(Excerpt data, double[][] unmixing) {
    List<Channel> channels = work.channels(rows);
    Components components = Components.of(data, unmixing);
    Optional<ModelFile> model = options.find(IcaStep.MODEL).map(ModelFile::find);
    List<Verdict> verdicts =
        model.isPresent()
            ? askModel(model.get(), unmixing, channels)
            : askBuiltIn(components, channels);
    List<Integer> rejected =
        options
            .find(IcaStep.REJECT)
            .map(numbers -> named(numbers, verdicts.size()))
            .orElseGet(() -> proposal(verdicts));
    ComponentReport.Findings findings =
        new ComponentReport.Findings(
            model.isPresent() ? "iclabel" : "built-in", verdicts, rejected);
    if (options.get(IcaStep.REVIEW)) {
      throw new Proposal(work, data, components, findings).request("ica", channels);
    }
    work.decided();
    ComponentReport.publish(work, channels, unmixing, components, findings);
    work.change(() -> subtract(unmixing, components.maps(), rejected));
    int lost =
        (int)
            rejected.stream()
                .filter(i -> components.shares()[i] > BuiltInClassifier.ABSENT_SHARE)
                .count();
    work.header(work.header().edit().rankLoss(work.header().rankLoss() + lost).build());
    work.metric("components", verdicts.size(), "count");
    work.metric("components-removed", rejected.size(), "count");
    String list =
        rejected.stream()
            .map(i -> (i + 1) + " (" + verdicts.get(i).label().id() + ")")
            .collect(joining(", "));
    boolean named = options.find(IcaStep.REJECT).isPresent();
    work.info(
        "components-removed",
        text(
            "Removed %d of %d components%s%s",
            rejected.size(),
            verdicts.size(),
            named ? ", as ica.reject says" : "",
            list.isEmpty() ? "" : ": " + list),
        Map.of(
            "components",
            rejected.stream().map(i -> "" + (i + 1)).collect(joining(",")),
            "chosenBy",
            named ? "user" : "classifier"));
  }

  private List<Verdict> askBuiltIn(Components components, List<Channel> channels) {
    Header header = work.header();
    if (!BuiltInClassifier.canReadMaps(channels)) {
      work.leftOut(
          "Too few channels have positions to read the components' maps, so fewer artifacts are recognised");
    }
    int[] leads =
        header.rows(
            c -> (c.type() == ChannelType.EOG || c.type() == ChannelType.ECG) && !header.isBad(c));
    return BuiltInClassifier.classify(
        components, channels, excerpt(leads, pieces, HIGH_HZ), work.channels(leads));
  }

  private List<Verdict> askModel(ModelFile model, double[][] unmixing, List<Channel> channels) {
    List<String> unplaced =
        channels.stream().filter(c -> c.position() == null).map(Channel::label).toList();
    require(
        unplaced.isEmpty(),
        "ICLabel needs every channel's position, and there is none for %s; supply positions, or leave ica.model out",
        String.join(", ", unplaced));
    // ICLabel's windows run on through continuous data. Begun anew in each piece, they give another
    // median spectrum, and probabilities that differ by over 0.1.
    Excerpt data = excerpt(rows, Excerpt.joined(pieces, work.header().timeline()), ICLABEL_HIGH_HZ);
    return model.classify(Components.of(data, unmixing), channels);
  }

  private static List<Integer> named(List<Integer> numbers, int count) {
    for (int number : numbers) {
      require(
          number <= count,
          "ica.reject names component %s, but there are only %s; the report lists them",
          number,
          count);
    }
    return numbers.stream().map(number -> number - 1).distinct().sorted().toList();
  }

  private List<Integer> proposal(List<Verdict> verdicts) {
    if (verdicts.size() < FEWEST_COMPONENTS_TO_PROPOSE) {
      work.leftOut(
          text(
              "With only %d components each holds brain activity, so none is removed unless ica.reject names it",
              verdicts.size()));
      return List.of();
    }
    return IntStream.range(0, verdicts.size())
        .filter(i -> options.get(IcaStep.CLASSES).contains(verdicts.get(i).label().id()))
        .filter(
            i -> verdicts.get(i).score(verdicts.get(i).label()) >= options.get(IcaStep.THRESHOLD))
        .boxed()
        .toList();
  }

  private void subtract(double[][] unmixing, double[][] maps, List<Integer> rejected) {
    if (!rejected.isEmpty()) {
      double[][] projection =
          Matrices.multiply(
              Matrices.transpose(rejected.stream().map(i -> maps[i]).toArray(double[][]::new)),
              rejected.stream().map(i -> unmixing[i]).toArray(double[][]::new));
      Mixing.subtract(projection, work.rows(rows), work.rows(rows));
    }
  }

  private Excerpt excerpt(int[] chosen, List<Span> spans, double highHz) {
    return Excerpt.of(work.rows(chosen), work.header().timeline(), work.rateHz(), spans, highHz);
  }

  private void leaveOut(String reason) {
    IcaStep.requireNoneNamed(options, reason);
    work.leftOut(reason);
  }
}
