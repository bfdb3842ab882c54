package org.eegflow.formats.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RowScannerTest {
  private static final String SIGNS = "-.07/,:\u00E9";

  /**
   * The signs lie on both sides of the digits and the delimiter, where arithmetic on bytes errs.
   */
  @ParameterizedTest
  @ValueSource(chars = {'.', ','})
  void everyShortCellIsItsNumberOrIsLeftAsText(char point) throws IOException {
    List<String> cells = new ArrayList<>(List.of(""));
    for (int i = 0; cells.get(i).length() < 5; i++) {
      for (int sign = 0; sign < SIGNS.length(); sign++) {
        cells.add(cells.get(i) + SIGNS.charAt(sign));
      }
    }
    for (int shape = 0; shape < 1 << 9; shape++) {
      for (int length = 6; length <= 9; length++) {
        cells.add(shaped(shape, length, point));
      }
    }
    Pattern number = Pattern.compile("-?(\\d+[%1$s]?\\d*|[%1$s]\\d+)".formatted(point));
    for (String cell : cells) {
      // The cell inside a row, and at its end after each kind of line end.
      for (String rest : List.of(";2\n", "\n2;2\n", "\r\n2;2\r\n")) {
        boolean inside = rest.startsWith(";");
        byte[] text = ("1" + rest + "1;" + cell + rest).getBytes(UTF_8);
        RowScanner scanner =
            new RowScanner(Path.of("a"), new ByteArrayInputStream(text), ';', point, 64);
        double[] values = new double[inside ? 3 : 2];
        for (int row = 0; row < (inside ? 2 : 3); row++) {
          scanner.nextRow();
        }
        int count = scanner.numbers(values, 0, values.length);
        if (number.matcher(cell).matches()) {
          assertThat(Arrays.copyOf(values, count))
              .as(cell)
              .isEqualTo(
                  Arrays.copyOf(
                      new double[] {1, Double.parseDouble(cell.replace(point, '.')), 2},
                      values.length));
          assertThat(scanner.hasCell()).isFalse();
        } else {
          assertThat(count + " " + scanner.text()).isEqualTo("1 " + cell);
        }
      }
    }
  }

  /** Digits, with a sign at each set bit: a minus at the start, and else a decimal mark. */
  private static String shaped(int shape, int length, char point) {
    StringBuilder cell = new StringBuilder("987654321".substring(0, length));
    for (int i = 0; i < length; i++) {
      if ((shape >> i & 1) == 1) {
        cell.setCharAt(i, i == 0 ? '-' : point);
      }
    }
    return cell.toString();
  }
}
