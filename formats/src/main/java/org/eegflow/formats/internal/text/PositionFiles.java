package org.eegflow.formats.internal.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.Labels;
import org.eegflow.dsp.signal.Position;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.HeadFrame;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.text.Sample.Row;

/** Reads electrode positions from EEGLAB .locs and .ced, BESA or EGI .sfp, and BIDS tables. */
public final class PositionFiles {
  public static final List<String> EXTENSIONS = List.of("locs", "loc", "ced", "sfp");

  private static final int MAX_BYTES = 4 << 20;
  private static final List<String> LABEL_NAMES = List.of("labels", "name", "label");
  private static final Pattern NOSE_LEFT_UP =
      Pattern.compile("\"EEGCoordinateSystem\"\\s*:\\s*\"(?:EEGLAB|CTF|4DBti|KitYokogawa)");

  private PositionFiles() {}

  /** The directions by label, in the file's order. Electrodes without a place are left out. */
  public static Map<String, Position> read(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new FormatException(file, "no such position file; check the path");
    }
    Map<String, double[]> places =
        switch (FileNames.extension(file)) {
          case "locs", "loc", "eloc" -> lines(file, true);
          case "sfp" -> lines(file, false);
          case "ced" -> table(file, true);
          case "tsv", "csv" -> table(file, hasNoseLeftUpAxes(file));
          default ->
              throw new FormatException(
                  file,
                  "is in no known position format; use .locs, .ced, .sfp or a BIDS electrodes.tsv");
        };
    Limits.channels(file, places.size());
    Map<String, Position> positions = HeadFrame.directions(places);
    if (positions.isEmpty()) {
      throw new FormatException(file, "gives no electrode a position; export it again");
    }
    return Collections.unmodifiableMap(positions);
  }

  /** BIDS names the axes in a file beside the table. */
  public static Optional<Path> coordinateSystemOf(Path file) {
    return FileNames.beside(
        file, FileNames.name(file).replaceFirst("(?i)electrodes\\.tsv$", "coordsystem.json"));
  }

  private static boolean hasNoseLeftUpAxes(Path file) throws IOException {
    Optional<Path> system = coordinateSystemOf(file);
    return system.isPresent()
        && NOSE_LEFT_UP.matcher(TextFiles.read(system.get(), MAX_BYTES)).find();
  }

  private static Map<String, double[]> lines(Path file, boolean polar) throws IOException {
    Map<String, double[]> places = new LinkedHashMap<>();
    List<String> lines = TextFiles.read(file, MAX_BYTES).lines().map(String::strip).toList();
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).isEmpty() || RowScanner.isComment(lines.get(i))) {
        continue;
      }
      List<String> words = List.of(lines.get(i).split("\\s+", -1));
      int count = words.size();
      int first = polar ? 0 : count - 3;
      double[] numbers =
          count < 4
              ? new double[] {Double.NaN}
              : words.subList(first, first + 3).stream()
                  .mapToDouble(Decimals.PLAIN::parse)
                  .toArray();
      if (Arrays.stream(numbers).noneMatch(Double::isNaN)) {
        String label = String.join(" ", polar ? words.subList(3, count) : words.subList(0, first));
        places.putIfAbsent(
            Labels.tidy(label), polar ? HeadFrame.fromPolar(numbers[1], numbers[2]) : numbers);
      } else if (!places.isEmpty() && words.stream().noneMatch(Decimals::isMissing)) {
        throw new FormatException(
            file,
            "line "
                + (i + 1)
                + " is not '"
                + (polar ? "number angle radius label" : "label x y z")
                + "'; correct or delete it");
      }
    }
    return places;
  }

  private static Map<String, double[]> table(Path file, boolean noseLeftUp) throws IOException {
    Table table =
        Table.read(
                file,
                cells ->
                    Table.find(cells, LABEL_NAMES) >= 0
                        && Table.find(cells, List.of("x", "theta")) >= 0)
            .orElseThrow(
                () ->
                    new FormatException(
                        file, "has no row of column names with a label and x, y and z; add one"));
    int label = Table.find(table.names(), LABEL_NAMES);
    int[] axes = Stream.of("x", "y", "z", "theta", "radius").mapToInt(table::column).toArray();
    Map<String, double[]> places = new LinkedHashMap<>();
    Map<String, double[]> polar = new LinkedHashMap<>();
    for (Row row : table.rows()) {
      double[] n = Arrays.stream(axes).mapToDouble(column -> table.number(row, column)).toArray();
      String name = Labels.tidy(row.cell(label));
      places.putIfAbsent(
          name, noseLeftUp ? HeadFrame.fromNoseLeftUp(n[0], n[1], n[2]) : Arrays.copyOf(n, 3));
      polar.putIfAbsent(name, HeadFrame.fromPolar(n[3], n[4]));
    }
    return places.values().stream().anyMatch(HeadFrame::isKnown) ? places : polar;
  }
}
