package org.eegflow.formats.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SafeTextTest {
  @ParameterizedTest
  @CsvSource({
    "Fp1,Fp1",
    "../x,_._x",
    "A1/A2,A1_A2",
    "'..',__",
    "AUX,_AUX",
    "nul.txt,_nul.txt",
    "'',_",
    "a\tb,a_b",
    "Müller,Müller"
  })
  void aFileNameIsOneVisibleName(String text, String name) {
    assertThat(SafeText.fileName(text)).isEqualTo(name);
  }

  @Test
  void longNamesAreShortenedAndStayDistinct() {
    String name = SafeText.fileName("脳😀".repeat(200) + "a");
    assertThat(name.getBytes(UTF_8).length).isLessThanOrEqualTo(100);
    assertThat(name).startsWith("脳😀").isNotEqualTo(SafeText.fileName("脳😀".repeat(200) + "b"));
  }

  @Test
  void repeatsNeverTakeANameThatAnotherHas() {
    assertThat(SafeText.fileNames(List.of("Fz", "FZ", "fz~2", "a/b", "a_b")))
        .containsExactly("Fz", "FZ~3", "fz~2", "a_b", "a_b~2");
  }

  @Test
  void formulasBecomeTextAndNumbersStayNumbers() {
    assertThat(Stream.of("=1+1", " @x", "-1+cmd", "\t1", "-1.5e3", "Fz").map(SafeText::cell))
        .containsExactly("'=1+1", "' @x", "'-1+cmd", "'\t1", "-1.5e3", "Fz");
  }
}
