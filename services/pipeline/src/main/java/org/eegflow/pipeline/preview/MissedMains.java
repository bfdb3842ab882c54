package org.eegflow.pipeline.preview;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.RecipeStep;
import org.jspecify.annotations.Nullable;

/**
 * Looks for strong mains hum in what a recipe gives, although it has a filter against that.
 *
 * @param number that filter's place in the recipe, from 1
 */
public record MissedMains(int number, String step) {
  /** 10 dB, which chance does not lift a mean of four segments or more by. */
  private static final double OVER_FLANKS = 10;

  /** A tenth of the power is a third of the amplitude, which thickens a trace for anyone to see. */
  private static final double STRONG_SHARE = 0.1;

  /** Null for a recipe that has no such filter. */
  public static @Nullable MissedMains of(Recipe recipe) {
    for (int index = 0; index < recipe.steps().size(); index++) {
      RecipeStep step = recipe.steps().get(index);
      if (step.step().aimsAtMains(step.options())) {
        return new MissedMains(index + 1, step.name());
      }
    }
    return null;
  }

  /** The warning, if one of the channels that the spectrum is of has it. */
  Optional<AuditEvent> check(Header header, List<Channel> channels, MeanSpectrum spectrum) {
    for (int hz : new int[] {50, 60}) {
      double[] shares =
          IntStream.range(0, channels.size())
              .filter(
                  row ->
                      channels.get(row).type() == ChannelType.EEG
                          && !header.isBad(channels.get(row)))
              .mapToDouble(row -> share(spectrum.total(row), spectrum.binHz(), hz))
              .toArray();
      long strong = Arrays.stream(shares).filter(share -> share >= STRONG_SHARE).count();
      if (strong > 0) {
        String message =
            "strong mains hum at "
                + hz
                + " Hz"
                + (header.mainsHz() == hz ? ", the frequency that the recording states," : "")
                + " is left in "
                + strong
                + " of "
                + shares.length
                + " channels looked at, with up to "
                + Math.round(100 * Arrays.stream(shares).max().orElseThrow())
                + " % of their power; "
                + (step.equals("notch")
                    ? "put " + hz + " into notch.frequencies, or lower notch.q"
                    : "move or widen the band");
        return Optional.of(
            new AuditEvent(
                Instant.now(),
                number,
                step,
                AuditEvent.Level.WARNING,
                "mains-missed",
                message,
                Map.of("mainsHz", Integer.toString(hz))));
      }
    }
    return Optional.empty();
  }

  /** The share of the power that lies in a line, or 0 if no line stands out there. */
  private static double share(double[] density, double binHz, double hz) {
    // A Hann window spreads a line over two bins to each side.
    double[] line = band(density, binHz, hz - 1, hz + 1);
    double flank =
        Stream.of(band(density, binHz, hz - 5, hz - 2), band(density, binHz, hz + 2, hz + 5))
            .filter(side -> side.length > 0)
            .mapToDouble(Quantiles::median)
            .max()
            .orElse(Double.NaN);
    return Arrays.stream(line).anyMatch(power -> power > OVER_FLANKS * flank)
        ? Arrays.stream(line).sum() / Arrays.stream(density).skip(1).sum()
        : 0;
  }

  private static double[] band(double[] density, double binHz, double lowHz, double highHz) {
    int from = (int) Math.max(1, Math.min(density.length, Math.ceil(lowHz / binHz)));
    return Arrays.copyOfRange(
        density,
        Math.min(from, density.length),
        (int) Math.max(from, Math.min(density.length, highHz / binHz + 1)));
  }
}
