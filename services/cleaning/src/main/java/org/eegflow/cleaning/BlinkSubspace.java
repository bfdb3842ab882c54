package org.eegflow.cleaning;

import static java.util.stream.Collectors.joining;
import static org.eegflow.cleaning.Workpiece.text;
import static org.eegflow.dsp.internal.Checks.require;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eegflow.dsp.clean.Blinks;
import org.eegflow.dsp.filter.ZeroPhase;
import org.eegflow.dsp.ica.BuiltInClassifier;
import org.eegflow.dsp.ica.Components;
import org.eegflow.dsp.ica.Excerpt;
import org.eegflow.dsp.ica.Source;
import org.eegflow.dsp.ica.Verdict;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Labels;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;
import org.eegflow.dsp.signal.Timeline;

/** Finds one recording's blinks, proposes the directions that hold them, and removes those. */
final class BlinkSubspace {
  static final int CANDIDATES = 6;

  private static final List<String> FRONTAL =
      List.of("Fp1", "Fpz", "Fp2", "AF7", "AF8", "F7", "F8");
  private static final int LEAST_BLINKS = 5;
  private static final int MOST_ONSETS_RECORDED = 1000;
  private static final int EXCERPT_SAMPLES = 100_000;
  private static final double EXCERPT_HIGH_HZ = 80;

  /** The mean of so many periodograms is good to 0.5 dB. */
  private static final int MOST_BLINKS_JUDGED = 100;

  /** The band-pass makes a blink look shorter than it is, by about this much on each side. */
  private static final double TAIL_SECONDS = 0.15;

  private final Workpiece work;
  private final Optional<List<Integer>> named;

  private final List<Channel> channels;
  private final float[][] rows;
  private final List<Span> good;

  /** The directions of the clean blinks, and the times of all, those in noisy segments too. */
  record Directions(double[][] vectors, List<Span> times) {}

  /** The named vectors count from 1, and overrule the proposal. */
  BlinkSubspace(Workpiece work, Optional<List<Integer>> named) {
    this.work = work;
    this.named = named;
    channels = work.goodChannels();
    rows = work.goodRows();
    good = work.goodSpans();
  }

  /** Publishes the candidates, and gives those to remove, if any; or asks for a review of them. */
  Optional<Directions> choose(boolean review) {
    int[] frontal =
        IntStream.range(0, rows.length).filter(i -> isFrontal(channels.get(i))).toArray();
    List<Span> pieces = Excerpt.choose(good, work.rateHz(), EXCERPT_SAMPLES);
    if (frontal.length == 0) {
      leaveOut("there is no good channel near the eyes, such as " + String.join(", ", FRONTAL));
    } else if (pieces.isEmpty() || rows.length < 2) {
      leaveOut("it needs 2 good channels and 3 s of good signal in one piece");
    } else {
      return candidates(frontal)
          .map(all -> new Directions(label(all, pieces, review), all.times()))
          .filter(chosen -> chosen.vectors().length > 0);
    }
    return Optional.empty();
  }

  void remove(Directions chosen, boolean always) {
    if (always) {
      Blinks.remove(rows, work.rateHz(), work.stretches(), chosen.vectors());
    } else {
      Blinks.removeDuring(rows, work.rateHz(), work.stretches(), chosen.vectors(), chosen.times());
    }
  }

  private Optional<Directions> candidates(int[] frontal) {
    float[][] band = ZeroPhase.filtered(rows, work.stretches(), Blinks.band(work.rateHz()));
    Blinks[] found = new Blinks[frontal.length];
    Parallel.forEach(
        found.length, i -> found[i] = Blinks.find(band[frontal[i]], work.rateHz(), good));
    int best = 0;
    for (int i = 1; i < found.length; i++) {
      best = weight(found[i]) > weight(found[best]) ? i : best;
    }
    Blinks blinks = found[best];
    record(blinks, channels.get(frontal[best]).label());
    if (blinks.intervals().size() < LEAST_BLINKS) {
      leaveOut(
          text("it needs %d blinks, and there are %d", LEAST_BLINKS, blinks.intervals().size()));
      return Optional.empty();
    }
    double[][] subspace = blinks.subspace(band);
    Blinks all = Blinks.find(band[frontal[best]], work.rateHz(), work.liveSpans());
    return Optional.of(
        new Directions(
            Arrays.copyOf(subspace, Math.min(CANDIDATES, subspace.length)),
            Spans.runs(work.widened(all.intervals(), TAIL_SECONDS), work.stretches())));
  }

  /** The best channel has many blinks, and large ones. */
  private static double weight(Blinks blinks) {
    return blinks.intervals().size() * blinks.medianPeak();
  }

  private void record(Blinks blinks, String label) {
    Timeline timeline = work.header().timeline();
    int count = blinks.intervals().size();
    String onsets =
        blinks.intervals().stream()
            .limit(MOST_ONSETS_RECORDED)
            .map(span -> text("%.3f", timeline.secondsAt(span.start())))
            .collect(joining(","));
    work.metric("blinks", count, "count");
    work.info(
        "blinks-found",
        count == 0
            ? "No blinks found"
            : text(
                "Blinks found at %s: %d, with a median peak of %.0f uV",
                label, count, blinks.medianPeak()),
        Map.of(
            "channel",
            label,
            "count",
            "" + count,
            "medianPeakUv",
            text("%.1f", blinks.medianPeak()),
            "onsets",
            onsets));
  }

  private double[][] label(Directions all, List<Span> pieces, boolean review) {
    double[][] vectors = all.vectors();
    Header header = work.header();
    int[] leads = header.rows(lead -> lead.type() == ChannelType.EOG && !header.isBad(lead));
    Excerpt data = excerpt(rows, pieces);
    Components components = withSpectraAtBlinks(Components.of(data, vectors), all);
    List<Verdict> verdicts =
        BuiltInClassifier.classify(
            components, channels, excerpt(work.rows(leads), pieces), work.channels(leads));
    List<Integer> chosen =
        named.map(numbers -> check(numbers, vectors.length)).orElseGet(() -> proposal(verdicts));
    ComponentReport.Findings findings = new ComponentReport.Findings("built-in", verdicts, chosen);
    if (review) {
      throw new Proposal(work, data, components, findings).request("eog", channels);
    }
    work.decided();
    ComponentReport.publish(work, channels, vectors, components, findings);
    String list = chosen.stream().map(i -> "" + (i + 1)).collect(joining(","));
    work.info(
        "blinks-removed",
        text(
            "Vectors of the blink subspace removed%s: %s",
            named.isPresent() ? ", as eog.reject says" : "", list.isEmpty() ? "none" : list),
        Map.of("components", list, "chosenBy", named.isPresent() ? "user" : "classifier"));
    return chosen.stream().map(i -> vectors[i]).toArray(double[][]::new);
  }

  /**
   * Unlike a component of ICA, a vector also carries all brain activity along it. Over the whole
   * recording, a strong alpha rhythm would hide rare blinks.
   */
  private Components withSpectraAtBlinks(Components whole, Directions all) {
    long half = (long) Math.ceil(work.rateHz() / 2);
    List<Span> seconds =
        all.times().stream()
            .map(blink -> (blink.start() + blink.end()) / 2)
            .map(middle -> new Span(middle - half, middle + half))
            .filter(s -> good.stream().anyMatch(g -> g.start() <= s.start() && s.end() <= g.end()))
            .toList();
    int count = Math.min(MOST_BLINKS_JUDGED, seconds.size());
    if (count == 0) {
      return whole;
    }
    List<Span> spread =
        IntStream.range(0, count).mapToObj(i -> seconds.get(i * seconds.size() / count)).toList();
    double[][] spectra = Components.of(excerpt(rows, spread), all.vectors()).spectra();
    return new Components(whole.maps(), whole.courses(), spectra, whole.shares());
  }

  private List<Integer> proposal(List<Verdict> verdicts) {
    if (rows.length < CleaningStep.FEW_CHANNELS) {
      work.leftOut(
          text(
              "with %d channels the blinks' direction holds much brain activity, so it stays"
                  + " unless eog.reject names it",
              rows.length));
      return List.of();
    }
    return IntStream.range(0, verdicts.size())
        .filter(i -> verdicts.get(i).label() == Source.EYE)
        .boxed()
        .toList();
  }

  private static List<Integer> check(List<Integer> numbers, int count) {
    for (int number : numbers) {
      require(number <= count, "eog.reject names vector %s, but there are only %s", number, count);
    }
    return numbers.stream().map(number -> number - 1).distinct().sorted().toList();
  }

  private Excerpt excerpt(float[][] signal, List<Span> pieces) {
    return Excerpt.of(signal, work.header().timeline(), work.rateHz(), pieces, EXCERPT_HIGH_HZ);
  }

  private void leaveOut(String why) {
    require(
        named.orElse(List.of()).isEmpty(),
        "eog.reject names vectors, but there is no blink subspace: %s",
        why);
    work.leftOut("the blink subspace is left out: " + why);
  }

  /** By name, or for other caps by lying as near the nose as F7 and as low as AF3. */
  private static boolean isFrontal(Channel channel) {
    Position place = channel.position();
    return FRONTAL.stream().anyMatch(label -> Labels.same(label, channel.label()))
        || (place != null && place.y() > 0.58 && place.z() > -0.1 && place.z() < 0.3);
  }
}
