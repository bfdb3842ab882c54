package org.eegflow.dsp.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ejml.dense.row.CommonOps_DDRM.addEquals;
import static org.ejml.dense.row.CommonOps_DDRM.identity;
import static org.ejml.dense.row.CommonOps_DDRM.invert;
import static org.ejml.dense.row.CommonOps_DDRM.mult;
import static org.ejml.dense.row.CommonOps_DDRM.pinv;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Ica;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;

class ReferenceTest {
  /** Samples of about 50 uV travel as float32. */
  private static final float TOLERANCE_UV = 1e-4f;

  private static Header header(int channels) {
    return Header.of(
            Double.NaN,
            20,
            IntStream.rangeClosed(1, channels).mapToObj(i -> Channel.eeg("E" + i)).toList())
        .build();
  }

  private static DMatrixRMaj random(int rows, int columns, long seed) {
    return RandomMatrices_DDRM.rectangle(rows, columns, -7, 7, new Random(seed));
  }

  private static float[][] floats(DMatrixRMaj matrix) {
    float[][] rows = new float[matrix.getNumRows()][matrix.getNumCols()];
    for (int row = 0; row < rows.length; row++) {
      for (int i = 0; i < rows[row].length; i++) {
        rows[row][i] = (float) matrix.get(row, i);
      }
    }
    return rows;
  }

  private static Reference oneOf(int kind) {
    return List.of(Reference.average(), Reference.to("E2").keeping(), Reference.to("1,3").keeping())
        .get(kind);
  }

  private static void assertClose(float[][] actual, float[][] expected, float tolerance) {
    assertThat(actual.length).isEqualTo(expected.length);
    for (int row = 0; row < actual.length; row++) {
      assertThat(actual[row]).containsExactly(expected[row], within(tolerance));
    }
  }

  @Property(tries = 40, seed = "1")
  void referencingTwiceEqualsReferencingOnce(
      @ForAll @IntRange(min = 3, max = 30) int channels,
      @ForAll @IntRange(max = 2) int kind,
      @ForAll long seed) {
    Montage first = oneOf(kind).of(header(channels));
    Montage second = oneOf(kind).of(first.header());
    float[][] once = first.apply(floats(random(channels, 20, seed)));
    assertClose(second.apply(once), once, TOLERANCE_UV);
    assertThat(second.header()).isEqualTo(first.header());
  }

  @Property(tries = 40, seed = "2")
  void theResultDoesNotDependOnTheEarlierReference(
      @ForAll @IntRange(min = 4, max = 30) int channels,
      @ForAll @IntRange(max = 2) int earlier,
      @ForAll long seed) {
    float[][] rows = floats(random(channels, 20, seed));
    Montage before = oneOf(earlier).of(header(channels));
    Montage after = Reference.to("E4").of(before.header());
    Montage direct = Reference.to("E4").of(header(channels));
    assertClose(after.apply(before.apply(rows)), direct.apply(rows), TOLERANCE_UV);
    assertThat(after.header()).isEqualTo(direct.header());
  }

  @Property(tries = 40, seed = "3")
  void activationsSurvive(
      @ForAll @IntRange(min = 8, max = 20) int channels,
      @ForAll @IntRange(max = 2) int kind,
      @ForAll long seed) {
    int components = channels - 5;
    DMatrixRMaj mixing = random(channels, components, seed);
    DMatrixRMaj activations = random(components, 20, seed + 1);
    DMatrixRMaj sphere = random(channels, channels, seed + 2);
    addEquals(sphere, 100, identity(channels));
    DMatrixRMaj unmixing = new DMatrixRMaj(components, channels);
    pinv(mixing, unmixing);
    DMatrixRMaj unsphere = sphere.copy();
    invert(unsphere);
    DMatrixRMaj weights = mult(unmixing, unsphere, null);
    Ica ica =
        new Ica(
            weights.get2DData(), sphere.get2DData(), IntStream.range(0, channels).boxed().toList());
    Reference reference =
        List.of(
                Reference.average().excluding("E1"),
                Reference.to("E2", "E5"),
                Reference.to("E3").restoring("Cz"))
            .get(kind);
    Montage montage = reference.of(header(channels).edit().ica(ica).build());

    Ica converted = montage.header().ica();
    float[][] rows = montage.apply(floats(mult(mixing, activations, null)));
    DMatrixRMaj data = new DMatrixRMaj(rows.length, 20);
    Arrays.setAll(data.data, i -> rows[i / 20][i % 20]);
    assertThat(converted.channels()).hasSize(rows.length);
    assertClose(
        floats(
            mult(
                new DMatrixRMaj(converted.weights()),
                mult(new DMatrixRMaj(converted.sphere()), data, null),
                null)),
        floats(activations),
        TOLERANCE_UV);
    assertThat(montage.warnings()).isEmpty();
  }

  @Test
  void channelIndicesFollowAndALostDimensionIsReported() {
    double[][] identity = identity(3).get2DData();
    Header input = header(5).edit().ica(new Ica(identity, identity, List.of(1, 2, 4))).build();
    Montage montage = Reference.to("E2").of(input);
    assertThat(montage.header().ica().channels()).containsExactly(1, 3);
    assertThat(montage.warnings()).singleElement().asString().contains("2 dimensions for 3");
    assertThat(Reference.average().excluding("1,4").of(input).warnings())
        .singleElement()
        .asString()
        .contains("2 dimensions for 3");
  }

  @Test
  void aDecompositionThatCannotFollowIsRemovedWithAWarning() {
    double[][] identity = identity(2).get2DData();
    Montage montage =
        Reference.average()
            .of(header(3).edit().ica(new Ica(identity, identity, List.of(0, 1))).build());
    assertThat(montage.header().ica()).isNull();
    assertThat(montage.warnings()).singleElement().asString().contains("is removed");
  }
}
