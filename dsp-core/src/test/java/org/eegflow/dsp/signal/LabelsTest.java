package org.eegflow.dsp.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import org.eegflow.dsp.internal.sites.Sites;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LabelsTest {
  private static List<Channel> channels(String... labels) {
    return Stream.of(labels).map(Channel::eeg).toList();
  }

  @ParameterizedTest
  @CsvSource({
    "EEG Fp1-Ref,Fp1",
    "EEG FP1-LE,FP1",
    "Cz..,Cz",
    "EEG.AF3,AF3",
    "eeg:C3,C3",
    "EEG T3,T3",
    "EEG Fpz-Cz,Fpz-Cz",
    "ECG ECG1,ECG1",
    "EOG left,EOG left",
    "POL T1,T1",
    "EEG Fp1-G2,Fp1",
    "G1-G2,G1-G2",
    "Cz-AVG,Cz",
    "EEG,EEG",
    "Ref,Ref"
  })
  void tidyingDropsOnlyWhatDevicesAdd(String label, String tidy) {
    assertThat(Labels.tidy(label)).isEqualTo(tidy);
  }

  @ParameterizedTest
  @CsvSource({
    "T3,EEG t7-REF,true",
    "M1,A1,true",
    "F7-T3,F7-T7,true",
    "T3,T4,false",
    "C3,C3-A2,false"
  })
  void oldAndNewNamesAreTheSameSite(String a, String b, boolean same) {
    assertThat(Labels.same(a, b)).isEqualTo(same);
  }

  @ParameterizedTest
  @CsvSource({"Fc5,FC5", "FPZ,Fpz", "afp3H,AFp3h", "FP1-CZ,Fp1-Cz", "ekg,ekg"})
  void sitesHaveTheCaseOfMnesMontages(String label, String standard) {
    assertThat(Sites.standardCase(label)).isEqualTo(standard);
  }

  @Test
  void aListTakesLabelsNumbersAndRangesInItsOwnOrder() {
    assertThat(
            ChannelList.resolve(List.of("t7, 1-2", "4", "Fp1"), channels("Fp1", "Fp2", "T3", "Cz")))
        .containsExactly(2, 0, 1, 3);
  }

  @Test
  void anExactLabelWinsOverAnOldName() {
    assertThat(ChannelList.resolve(List.of("m1", "A1"), channels("A1", "M1")))
        .containsExactly(1, 0);
  }

  @Test
  void aNumberIsAPositionUnlessItLiesPastTheEnd() {
    assertThat(ChannelList.resolve(List.of("1", "40"), channels("2", "1", "40")))
        .containsExactly(0, 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Oz", "0", "3", "2-1", "1-99999999999"})
  void anUnknownChannelIsRefusedWithThoseFound(String item) {
    assertThatThrownBy(() -> ChannelList.resolve(List.of(item), channels("Fz", "Cz")))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll(item, "Fz, Cz");
  }
}
