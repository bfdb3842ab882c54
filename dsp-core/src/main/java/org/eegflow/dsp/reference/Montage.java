package org.eegflow.dsp.reference;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.List;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Ica;

/**
 * A {@link Reference} or {@link Bipolar} montage, worked out for one header. Each sample is treated
 * alone, so a signal may come in pieces, and a NaN in a reference channel reaches the other
 * channels at that sample only. Threads may share one.
 */
public final class Montage {
  private final int inputChannels;
  private final List<Derivation> rows;
  private final Mean mean;
  private final Header header;
  private final List<String> warnings;

  Montage(
      Header input,
      Header.Builder output,
      List<Derivation> rows,
      Mean mean,
      List<String> warnings) {
    inputChannels = input.channels().size();
    this.rows = rows;
    this.mean = mean;
    List<String> all = new ArrayList<>(warnings);
    Ica ica = input.ica();
    header =
        output.ica(ica == null ? null : IcaConversion.convert(ica, rows, mean, all::add)).build();
    this.warnings = List.copyOf(all);
  }

  /** The header afterwards: channels, positions, reference, rank and converted ICA. */
  public Header header() {
    return header;
  }

  /** The labels of the channels whose mean is removed; none for a bipolar montage. */
  public List<String> sources() {
    return mean.labels();
  }

  /** What a user should know about the result. */
  public List<String> warnings() {
    return warnings;
  }

  /** The signal that is removed, EEGLAB's {@code meandata}; zeros for a bipolar montage. */
  public double[] removed(float[][] signal) {
    require(
        signal.length == inputChannels,
        "the signal has %s rows, but its header %s channels",
        signal.length,
        inputChannels);
    return mean.of(signal);
  }

  /** References channels x samples. The input is not changed; untouched rows are shared with it. */
  public float[][] apply(float[][] signal) {
    return apply(signal, removed(signal));
  }

  /** As {@link #apply(float[][])}, for a caller who has the {@link #removed} signal already. */
  public float[][] apply(float[][] signal, double[] removed) {
    float[][] output = new float[rows.size()][];
    for (int row = 0; row < output.length; row++) {
      Derivation derivation = rows.get(row);
      float[] plus =
          derivation.plus() == Derivation.ZERO
              ? new float[removed.length]
              : signal[derivation.plus()];
      output[row] =
          switch (derivation.minus()) {
            case Derivation.ZERO -> plus;
            case Derivation.MEAN -> difference(plus, removed);
            default -> difference(plus, signal[derivation.minus()]);
          };
    }
    return output;
  }

  private static float[] difference(float[] plus, double[] minus) {
    float[] result = new float[plus.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = (float) (plus[i] - minus[i]);
    }
    return result;
  }

  private static float[] difference(float[] plus, float[] minus) {
    float[] result = new float[plus.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = plus[i] - minus[i];
    }
    return result;
  }
}
