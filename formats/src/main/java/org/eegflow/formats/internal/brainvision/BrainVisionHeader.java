package org.eegflow.formats.internal.brainvision;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Position;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.Units;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.Fields;
import org.eegflow.formats.internal.binary.IniFile;
import org.jspecify.annotations.Nullable;

/** A BrainVision .vhdr file, and the files that it leads to. */
final class BrainVisionHeader {
  private static final String COMMON = "common infos";

  /**
   * One channel.
   *
   * @param gain from stored values to microvolts, or to the unit if that is no voltage
   */
  record Entry(String label, String unit, double gain, @Nullable Position position) {}

  final Path path;
  private final IniFile ini;

  BrainVisionHeader(Path path) throws IOException {
    this.path = path;
    ini = IniFile.read(path);
  }

  /** A value of {@code [Common Infos]}. */
  String common(String key) {
    return value(COMMON, key);
  }

  /** A keyword or number, in upper case; empty if absent. */
  String value(String section, String key) {
    return ini.value(section, key).toUpperCase(Locale.ROOT);
  }

  /** A count that is 0 if absent. */
  long count(String section, String key) throws FormatException {
    String text = value(section, key);
    double count = text.isEmpty() ? 0 : Fields.number(text);
    if (!(count >= 0 && count < 1e15 && count == Math.rint(count))) {
      throw refusal("is damaged: its " + key + " is no whole number; correct it");
    }
    return (long) count;
  }

  long dataPoints() throws FormatException {
    return count(COMMON, "datapoints");
  }

  boolean isVectorized() throws FormatException {
    return switch (common("dataorientation")) {
      case "VECTORIZED" -> true;
      case "MULTIPLEXED", "" -> false;
      default ->
          throw refusal("has a DataOrientation other than MULTIPLEXED or VECTORIZED; correct it");
    };
  }

  double rateHz() throws FormatException {
    double interval = Fields.number(common("samplinginterval"));
    if (!(interval > 0)) {
      throw refusal("has no usable SamplingInterval, so the sampling rate is unknown; correct it");
    }
    // 1e6 / 300 cannot be written out, so a whole rate comes back a little off.
    double rateHz = 1e6 / interval;
    return Limits.rate(
        path, Math.abs(rateHz - Math.rint(rateHz)) < 2e-7 * rateHz ? Math.rint(rateHz) : rateHz);
  }

  List<Entry> channels() throws FormatException {
    int count = Limits.channels(path, count(COMMON, "numberofchannels"));
    if (count == 0 || !ini.value("channel infos", "ch" + (count + 1)).isEmpty()) {
      throw refusal(
          "is damaged: NumberOfChannels is missing or below the number listed; correct it");
    }
    List<Entry> channels = new ArrayList<>();
    for (int number = 1; number <= count; number++) {
      String line = ini.value("channel infos", "ch" + number);
      String[] fields = fields(line, 4);
      String unit = fields[3].isEmpty() ? Channel.MICROVOLTS : fields[3];
      double gain = (fields[2].isEmpty() ? 1 : Fields.number(fields[2])) * Units.scale(unit);
      // A resolution with a decimal comma splits in two, and leaves 0 or a number for a unit.
      if (line.isEmpty()
          || gain == 0
          || !(Math.abs(gain) < 1e20)
          || unit.matches("\\d{2,}|[02-9]")) {
        throw refusal(
            "is damaged: channel " + number + " has no entry or no usable resolution; correct it");
      }
      channels.add(new Entry(fields[0], unit, gain, position(number)));
    }
    return channels;
  }

  /** The first comma-separated fields of an entry, empty where absent. {@code \1} is a comma. */
  static String[] fields(String entry, int count) {
    String[] found = entry.split(",", count + 1);
    String[] fields = new String[count];
    Arrays.setAll(fields, i -> i < found.length ? found[i].replace("\\1", ",").strip() : "");
    return fields;
  }

  /** Radius, degrees from the vertex, and degrees from the right ear towards the nose. */
  private @Nullable Position position(int number) {
    String[] fields = fields(ini.value("coordinates", "ch" + number), 3);
    double theta = Math.toRadians(Fields.number(fields[1]));
    double phi = Math.toRadians(Fields.number(fields[2]));
    if (!(Fields.number(fields[0]) > 0 && Double.isFinite(theta + phi))) {
      return null;
    }
    return Position.towards(
        StrictMath.sin(theta) * StrictMath.cos(phi),
        StrictMath.sin(theta) * StrictMath.sin(phi),
        StrictMath.cos(theta));
  }

  Optional<Path> dataFile(Warnings warnings) {
    return sidecar("datafile", List.of("eeg", "dat"), warnings);
  }

  Optional<Path> markerFile(Warnings warnings) {
    return sidecar("markerfile", List.of("vmrk"), warnings);
  }

  /** The file name given for a key, with {@code $b} standing for the header's own stem. */
  String named(String key) {
    return FileNames.lastPart(ini.value(COMMON, key).replace("$b", FileNames.stem(path)));
  }

  private Optional<Path> sidecar(String key, List<String> extensions, Warnings warnings) {
    String named = named(key);
    Optional<Path> found = FileNames.beside(path, named);
    if (found.isPresent() && FileNames.stem(found.get()).equalsIgnoreCase(FileNames.stem(path))) {
      return found;
    }
    Optional<Path> own =
        extensions.stream()
            .flatMap(extension -> FileNames.withExtension(path, extension).stream())
            .findFirst();
    if (own.isPresent() && !named.isEmpty()) {
      String ownName = FileNames.name(own.get());
      warnings.add(
          found.isPresent()
              ? "the header names "
                  + named
                  + ", which is read, although "
                  + ownName
                  + " lies beside it"
              : "the header names "
                  + named
                  + ", which is missing; "
                  + ownName
                  + " is read instead");
    }
    return found.or(() -> own);
  }

  FormatException refusal(String problem) {
    return new FormatException(path, problem);
  }
}
