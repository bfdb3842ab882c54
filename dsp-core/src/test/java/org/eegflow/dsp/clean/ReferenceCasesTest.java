package org.eegflow.dsp.clean;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.List;
import org.eegflow.dsp.filter.Fir;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.internal.linalg.Moments;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against NoiseTools, MNE, EEGLAB and SciPy, each at the exact tolerance of its case. */
class ReferenceCasesTest {
  @ParameterizedTest
  @CsvSource({"highpass256,1,0.25,256", "lowpass256,80,85,256", "highpass128,1,0.25,128"})
  void kaiserTapsAreSciPys(String name, double pass, double stop, double rate) throws IOException {
    assertThat(Fir.kaiser(pass, stop, rate).taps())
        .containsExactly(Cases.numbers("filter_taps", name), within(1e-9));
  }

  @Test
  void publishedZaplineIsNoiseTools() throws IOException {
    float[][] rows = Cases.npy("sim_raw");
    new Zapline(rows, 256, Cases.whole(rows), 50, Zapline.Variant.PUBLISHED)
        .remove(3, Cases.whole(rows));
    assertThat(zaplineError(rows, "zapline_fixed3")).isLessThan(1e-4);
  }

  @Test
  void theSourcesZaplinePicksItsThirteenComponents() throws IOException {
    float[][] rows = Cases.npy("sim_raw");
    Zapline zapline = new Zapline(rows, 256, Cases.whole(rows), 50, Zapline.Variant.SOURCE);
    assertThat(zapline.scores())
        .containsExactly(Cases.numbers("zapline", "autoScores"), within(1e-5));
    assertThat(zapline.countByScore()).isEqualTo(13);
    zapline.remove(13, Cases.whole(rows));
    assertThat(zaplineError(rows, "zapline_auto")).isLessThan(1e-4);
  }

  @ParameterizedTest
  @CsvSource({"sim_raw,256,50", "real_hp,128,60"})
  void findsTheMains(String name, double rateHz, double hz) throws IOException {
    float[][] rows = Cases.npy(name);
    assertThat(Mains.find(rows, rateHz, Cases.whole(rows)).filter(Mains::standsOut).map(Mains::hz))
        .contains(hz);
  }

  @ParameterizedTest
  @CsvSource({"PERRIN,mne", "EEGLAB,eeglab"})
  void splinesAreThoseOfTheirTools(SphericalSpline spline, String tool) throws IOException {
    List<String> sources = Cases.list("interp", "sources");
    double[][] weights =
        spline.weights(Cases.positions(sources), Cases.positions(Cases.list("interp", "targets")));
    Cases.assertClose(weights, Cases.npy("interp_weights_" + tool), 1e-4);
    List<String> labels = Cases.list("inputs", "real", "labels");
    float[][] known =
        Referenced.pick(Cases.npy("real_hp"), sources.stream().mapToInt(labels::indexOf).toArray());
    assertThat(Cases.relative(Mixing.apply(weights, known), Cases.npy("interp_out_" + tool)))
        .isLessThan(1e-4);
  }

  @Test
  void eogRegressionIsOctaves() throws IOException {
    float[][] rows = Cases.npy("real_hp");
    float[][] leads = Cases.npy("real_eog_hp");
    double[][] coefficients = Regression.coefficients(rows, leads, Cases.whole(rows));
    Cases.assertClose(coefficients, Cases.npy("eog_coefficients"), 1e-4);
    Mixing.subtract(coefficients, leads, rows);
    assertThat(Cases.relative(rows, Cases.npy("eog_out"))).isLessThan(1e-4);
  }

  private static double zaplineError(float[][] actual, String name) throws IOException {
    float[][] expected = centred(Cases.npy(name));
    return Cases.distance(centred(actual), expected)
        / Cases.distance(centred(Cases.npy("sim_raw")), expected);
  }

  private static float[][] centred(float[][] rows) {
    double[] means = Moments.means(rows, Cases.whole(rows));
    for (int row = 0; row < rows.length; row++) {
      for (int t = 0; t < rows[row].length; t++) {
        rows[row][t] = (float) (rows[row][t] - means[row]);
      }
    }
    return rows;
  }
}
