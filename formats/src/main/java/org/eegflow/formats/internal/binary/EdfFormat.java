package org.eegflow.formats.internal.binary;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.SampleReader;
import org.eegflow.formats.internal.FileStart;
import org.eegflow.formats.internal.Format;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.Limits;

/** EDF, EDF+, BDF and BDF+. */
public final class EdfFormat implements Format {
  /** A table of numbers may start with the same eight bytes, but breaks its lines. */
  private static final Pattern EDF_START =
      Pattern.compile(
          "0[ \\x00]{7}(?:[^\\n\\r]{248}|[^\\n\\r]*+\\z|.{160}(?:\\d\\d\\D\\d\\d\\D\\d\\d){2})",
          Pattern.DOTALL);

  private static final int SCAN_SAMPLES = 8192;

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
        scaled = new Calibration.Scaled(bits, "");
      } else {
        scaled = signal.calibration().apply(stored, signal.label(), signal.unit(), warnings);
      }
      columns.add(scaled.column());
      info.channel(
          signal.label(),
          scaled.unit(),
          rateHz(stored, header),
          stored.perRecord() * header.records);
    }
    EdfAnnotations.read(file, header, info, warnings);
    Layout layout =
        new Layout(file, header.dataOffset, header.records, header.recordBytes, columns);
    if (status >= 0) {
      for (Event trigger : triggers(layout, status, header, info, warnings)) {
        info.event(trigger);
      }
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

  /**
   * An event wherever the Status code changes to one other than 0. The code at the first sample is
   * the port's resting state, unless it then falls to 0.
   */
  private static List<Event> triggers(
      Layout layout, int status, EdfHeader header, InfoBuilder info, Warnings warnings)
      throws IOException {
    Column column = layout.columns().get(status);
    SampleReader reader =
        new LayoutReader(layout, new int[] {status}, column.perRecord() * header.records);
    Timeline timeline = info.timeline();
    double mainRateHz = info.rateHz();
    double step = mainRateHz / rateHz(column, header);
    List<Event> events = new ArrayList<>();
    float[][] codes = new float[1][SCAN_SAMPLES];
    int previous = 0;
    long sample = 0;
    for (int count; (count = reader.read(codes, SCAN_SAMPLES)) > 0; ) {
      for (int i = 0; i < count; i++, sample++) {
        int code = (int) codes[0][i];
        if (sample > 0 && code != previous && code != 0) {
          long whole = (long) (sample * step);
          double onset = timeline.secondsAt(whole) + (sample * step - whole) / mainRateHz;
          events.add(new Event(onset, 0, Integer.toString(code)));
        } else if (code != previous && code == 0 && events.isEmpty()) {
          events.add(new Event(0, 0, Integer.toString(previous)));
        }
        previous = code;
      }
      if (events.size() > Limits.EVENTS / 2) {
        warnings.add(
            "Status changes over "
                + Limits.EVENTS / 2
                + " times, which is noise; it gives no events");
        return List.of();
      }
    }
    return events;
  }
}
