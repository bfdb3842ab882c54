package org.eegflow.formats.internal.gdf;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.internal.FileStart;
import org.eegflow.formats.internal.Format;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.Calibration;
import org.eegflow.formats.internal.binary.Column;
import org.eegflow.formats.internal.binary.Fields;
import org.eegflow.formats.internal.binary.Layout;
import org.eegflow.formats.internal.binary.RecordCount;
import org.eegflow.formats.internal.binary.SampleType;
import org.jspecify.annotations.Nullable;

/** BioSig's General Data Format, versions 1 and 2 (Schlögl, arXiv:cs/0608052). */
public final class GdfFormat implements Format {
  private static final Pattern SIGNATURE = Pattern.compile("GDF \\d\\.\\d\\d");
  private static final int BLOCK = 256;
  private static final double FIRST_WITH_VERSION_2_HEADER = 1.90;
  private static final double FIRST_WITH_FLOAT_DURATION = 2.21;
  private static final long DAY_OF_1970 = 719_529;

  private static final Map<Integer, SampleType> TYPES =
      Map.ofEntries(
          Map.entry(1, SampleType.INT8),
          Map.entry(2, SampleType.UINT8),
          Map.entry(3, SampleType.INT16),
          Map.entry(4, SampleType.UINT16),
          Map.entry(5, SampleType.INT32),
          Map.entry(6, SampleType.UINT32),
          Map.entry(7, SampleType.INT64),
          Map.entry(8, SampleType.UINT64),
          Map.entry(16, SampleType.FLOAT32),
          Map.entry(17, SampleType.FLOAT64),
          Map.entry(279, SampleType.INT24),
          Map.entry(535, SampleType.UINT24));

  /** Codes of ISO/IEEE 11073-10101. They outrank the unit's text, which version 2 retired. */
  private static final Map<Integer, String> UNITS =
      Map.of(4256, "V", 4274, "mV", 4275, "uV", 4276, "nV", 544, "%", 6048, "degC", 2496, "Hz");

  private static final int DIMENSIONLESS = 512;

  @Override
  public String name() {
    return "GDF";
  }

  @Override
  public Set<String> extensions() {
    return Set.of("gdf");
  }

  @Override
  public boolean matches(FileStart start) {
    return SIGNATURE.matcher(start.text()).lookingAt();
  }

  @Override
  public RecordingFile open(Path file, ReadOptions options) throws IOException {
    return BinaryFile.parse(file, GdfFormat::parse);
  }

  private static RecordingFile parse(BinaryFile file) throws IOException {
    ByteBuffer fixed = file.bytes(0, BLOCK, "header");
    String format = Fields.text(fixed, 0, 8);
    double version = Fields.number(Fields.text(fixed, 4, 4));
    if (!(version < 3)) {
      throw new FormatException(
          file.path(),
          "is " + format + ", newer than the versions read (1 and 2); export it as EDF");
    }
    boolean old = version < FIRST_WITH_VERSION_2_HEADER;
    int count = Limits.channels(file.path(), old ? Fields.u32(fixed, 252) : Fields.u16(fixed, 252));
    long headerBytes = old ? fixed.getLong(184) : (long) Fields.u16(fixed, 184) * BLOCK;
    if (headerBytes < BLOCK * (count + 1L)) {
      throw file.damaged("its header is too short for " + count + " channels");
    }
    ByteBuffer header = file.bytes(0, headerBytes, "header");
    Warnings warnings = new Warnings();
    List<Signal> signals = signals(file, header, count, old, warnings);
    long recordBytes =
        signals.stream().map(Signal::column).mapToLong(c -> c.perRecord() * c.type().bytes).sum();
    long stated = header.getLong(236);
    long records =
        signals.isEmpty()
            ? 0
            : RecordCount.settle(file, stated, (file.size() - headerBytes) / recordBytes, warnings);

    InfoBuilder info = new InfoBuilder(file.path());
    info.startTime(old ? Fields.stamp(Fields.text(header, 168, 16)) : time(header.getLong(168)));
    for (Signal signal : signals) {
      long perRecord = signal.column().perRecord();
      double rateHz =
          version < FIRST_WITH_FLOAT_DURATION
              ? (double) perRecord
                  * (double) Fields.u32(header, 248)
                  / (double) Fields.u32(header, 244)
              : withoutNoise((double) perRecord / header.getDouble(244));
      info.channel(
          signal
              .scaled()
              .clues(signal.label(), Limits.rate(file.path(), rateHz))
              .withSensor(signal.sensor()),
          perRecord * records);
    }
    // The event table follows the last record, so only a whole file can have one.
    if (signals.isEmpty() || records == stated) {
      List<String> texts = old ? List.of() : GdfEvents.texts(header, BLOCK * (count + 1));
      GdfEvents.read(file, headerBytes + records * recordBytes, version, texts, info, warnings);
    }
    Layout layout =
        new Layout(
            file, headerBytes, records, recordBytes, signals.stream().map(Signal::column).toList());
    return warnings.finish(
        format, List.of(layout.recording(info.build("", layout.mayHaveMissing()))), file);
  }

  private record Signal(String label, String sensor, Calibration.Scaled scaled) {
    Column column() {
      return scaled.column();
    }
  }

  private static List<Signal> signals(
      BinaryFile file, ByteBuffer header, int count, boolean old, Warnings warnings)
      throws FormatException {
    List<Signal> signals = new ArrayList<>();
    long offset = 0;
    for (int i = 0; i < count; i++) {
      String label = Fields.text(header, BLOCK + 16 * i, 16);
      long perRecord = Fields.u32(header, BLOCK + 216 * count + 4 * i);
      int code = header.getInt(BLOCK + 220 * count + 4 * i);
      SampleType type = TYPES.get(code);
      if (perRecord == 0) {
        warnings.addFor(label, "channels with no regular samples are left out");
        continue;
      }
      if (type == null) {
        throw new FormatException(
            file.path(),
            "stores channel "
                + (i + 1)
                + " as GDF type "
                + code
                + ", which is not read; export it as EDF");
      }
      int at = BLOCK + 8 * i;
      Calibration calibration =
          new Calibration(
              header.getDouble(at + 104 * count),
              header.getDouble(at + 112 * count),
              digital(header, at + 120 * count, old, type),
              digital(header, at + 128 * count, old, type));
      Column stored = new Column(offset, perRecord, type, 1, 0);
      Calibration.Scaled scaled =
          calibration.apply(stored, label, unit(header, count, i, old), warnings);
      signals.add(new Signal(label, Fields.text(header, BLOCK + 16 * count + 80 * i, 80), scaled));
      offset += perRecord * type.bytes;
    }
    return signals;
  }

  private static double digital(ByteBuffer header, int at, boolean old, SampleType type) {
    if (!old) {
      return header.getDouble(at);
    }
    return type == SampleType.UINT64
        ? SampleType.unsigned(header.getLong(at))
        : (double) header.getLong(at);
  }

  private static String unit(ByteBuffer header, int count, int i, boolean old) {
    int width = old ? 8 : 6;
    String text = Fields.text(header, BLOCK + 96 * count + width * i, width);
    int code = old ? 0 : Fields.u16(header, BLOCK + 102 * count + 2 * i);
    boolean onlyCode = text.isEmpty() && code != 0 && code != DIMENSIONLESS;
    return UNITS.getOrDefault(code, onlyCode ? "unit " + code : text);
  }

  /** A duration such as 1/200 s is not exact in binary, yet the rate must be. */
  private static double withoutNoise(double rateHz) {
    return Double.isFinite(rateHz)
        ? new BigDecimal(rateHz, new MathContext(14)).doubleValue()
        : rateHz;
  }

  /** Days in 32.32 fixed point, which resolve 20 microseconds, so rounded to a millisecond. */
  static @Nullable LocalDateTime time(long days) {
    long day = days >>> 32;
    if (day < 366 || day > 3_652_425) {
      return null;
    }
    long millis = Math.round((double) (days & 0xFFFF_FFFFL) * 0x1p-32 * 86_400_000);
    return LocalDate.ofEpochDay(day - DAY_OF_1970).atStartOfDay().plus(Duration.ofMillis(millis));
  }
}
