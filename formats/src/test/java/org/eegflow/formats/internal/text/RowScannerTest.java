package org.eegflow.formats.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RowScannerTest {
  private static final String SIGNS = "-.07/,\u00E9";

  /**
   * The signs lie on both sides of the digits and the delimiter, where arithmetic on bytes errs.
   */
  @Test
  void everyShortCellIsItsNumberOrIsLeftAsText() throws IOException {
    List<String> cells = new ArrayList<>(List.of(""));
    for (int i = 0; cells.get(i).length() < 5; i++) {
      for (int sign = 0; sign < SIGNS.length(); sign++) {
        cells.add(cells.get(i) + SIGNS.charAt(sign));
      }
    }
    cells.addAll(List.of("1234567", "-123456", "123456.", ".123456", "12345678", "-1234.567"));
    for (String cell : cells) {
      byte[] row = ("1;" + cell + ";2\n").getBytes(UTF_8);
      RowScanner scanner =
          new RowScanner(Path.of("a"), new ByteArrayInputStream(row), ';', '.', 64);
      double[] values = new double[3];
      scanner.nextRow();
      int count = scanner.numbers(values, 0, 3);
      if (cell.matches("-?(\\d+\\.?\\d*|\\.\\d+)")) {
        assertThat(values).as(cell).isEqualTo(new double[] {1, Double.parseDouble(cell), 2});
      } else {
        assertThat(count + " " + scanner.text()).isEqualTo("1 " + cell);
      }
    }
  }
}
