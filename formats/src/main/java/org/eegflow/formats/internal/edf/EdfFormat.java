package org.eegflow.formats.internal.edf;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.internal.FileStart;
import org.eegflow.formats.internal.Format;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.Calibration;
import org.eegflow.formats.internal.binary.Column;
import org.eegflow.formats.internal.binary.Layout;
import org.eegflow.formats.internal.binary.SampleType;

/** EDF, EDF+, BDF and BDF+. */
public final class EdfFormat implements Format {
  /** A table of numbers may start with the same eight bytes, but breaks its lines. */
  private static final Pattern EDF_START =
      Pattern.compile(
          "0[ \\x00]{7}(?:[^\\n\\r]{248}|[^\\n\\r]*+\\z|.{160}(?:\\d\\d\\D\\d\\d\\D\\d\\d){2})",
          Pattern.DOTALL);

  @Override
  public String name() {
    return "EDF, BDF";
  }

  @Override
  public Set<String> extensions() {
    return Set.of("edf", "bdf");
  }

  @Override
  public boolean matches(FileStart start) {
    return start.startsWith(EdfHeader.BDF_SIGNATURE) || EDF_START.matcher(start.text()).lookingAt();
  }

  @Override
  public RecordingFile open(Path file, ReadOptions options) throws IOException {
    return BinaryFile.parse(file, EdfFormat::parse);
  }

  private static RecordingFile parse(BinaryFile file) throws IOException {
    Warnings warnings = new Warnings();
    EdfHeader header = new EdfHeader(file, warnings);
    InfoBuilder info = new InfoBuilder(file.path());
    List<Column> columns = new ArrayList<>();
    int status = -1;
    for (EdfHeader.Signal signal : header.signals) {
      if (signal.isAnnotations()) {
        continue;
      }
      Column stored = signal.column();
      Calibration.Scaled scaled;
      if (header.bdf && signal.label().equalsIgnoreCase("Status")) {
        status = columns.size();
        Column bits =
            new Column(stored.offset(), stored.perRecord(), SampleType.LOW_16_OF_24, 1, 0);
        scaled = new Calibration.Scaled(bits, "", 0);
      } else {
        scaled = signal.calibration().apply(stored, signal.label(), signal.unit(), warnings);
      }
      columns.add(scaled.column());
      info.channel(
          scaled.clues(signal.label(), rateHz(stored, header)).withSensor(signal.sensor()),
          stored.perRecord() * header.records);
    }
    EdfAnnotations.read(file, header, info, warnings);
    Layout layout =
        new Layout(file, header.dataOffset, header.records, header.recordBytes, columns);
    if (status >= 0) {
      BioSemiStatus.read(
          layout, columns.get(status), rateHz(columns.get(status), header), info, warnings);
    }
    return warnings.finish(header.format, List.of(layout.recording(info.build("", false))), file);
  }

  /** In decimal, so that 7 samples in 0.07 s are exactly 100 Hz. */
  private static double rateHz(Column column, EdfHeader header) {
    return Double.isInfinite(header.recordSeconds)
        ? 0
        : BigDecimal.valueOf(column.perRecord())
            .divide(BigDecimal.valueOf(header.recordSeconds), MathContext.DECIMAL128)
            .doubleValue();
  }
}
