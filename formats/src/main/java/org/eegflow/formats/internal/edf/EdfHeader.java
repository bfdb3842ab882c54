package org.eegflow.formats.internal.edf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.Calibration;
import org.eegflow.formats.internal.binary.Column;
import org.eegflow.formats.internal.binary.Fields;
import org.eegflow.formats.internal.binary.RecordCount;
import org.eegflow.formats.internal.binary.SampleType;
import org.jspecify.annotations.Nullable;

/**
 * The header of an EDF or BDF file (Kemp et al. 1992; Kemp and Olivan 2003), checked against the
 * file's size. Of the patient and recording fields it reads only the year of {@code Startdate}.
 */
public final class EdfHeader {
  static final String BDF_SIGNATURE = "\u00FFBIOSEMI";

  private static final int BLOCK = 256;
  private static final Pattern THREE_NUMBERS =
      Pattern.compile("(\\d{1,2})\\D{1,2}(\\d{1,2})\\D{1,2}(\\d{1,2}|yy)");
  private static final Pattern START_DATE = Pattern.compile("Startdate \\d\\d-\\w{3}-(\\d{4})");

  /** One signal, with its numbers as stored. */
  record Signal(String label, String sensor, String unit, Calibration calibration, Column column) {
    boolean isAnnotations() {
      return isAnnotationLabel(label);
    }
  }

  final List<Signal> signals = new ArrayList<>();
  final boolean bdf;
  final boolean discontinuous;
  final String format;
  final double recordSeconds;
  final long recordBytes;
  final long dataOffset;
  final long records;
  final @Nullable LocalDateTime startTime;

  private final BinaryFile file;
  private final Warnings warnings;
  private final ByteBuffer bytes;
  private final int count;

  EdfHeader(BinaryFile file, Warnings warnings) throws IOException {
    this.file = file;
    this.warnings = warnings;
    double stated = Fields.number(Fields.text(file.bytes(0, BLOCK, "header"), 252, 4));
    if (!(stated >= 1 && stated == Math.rint(stated))) {
      throw file.damaged("its header gives no usable number of signals");
    }
    count = Limits.channels(file.path(), (long) stated);
    bytes = file.bytes(0, BLOCK * (count + 1L), "header");
    String reserved = Fields.text(bytes, 192, 44);
    bdf = bytes.get(0) != '0';
    boolean plus = reserved.matches("(?s)[EB]DF\\+[CD].*");
    discontinuous = plus && reserved.charAt(4) == 'D';
    format = (bdf ? "BDF" : "EDF") + (plus ? reserved.substring(3, 5) : "");
    recordSeconds = number(244);
    recordBytes = readSignals();
    dataOffset = findData();
    records = countRecords();
    startTime = readStartTime();
  }

  private long readSignals() throws FormatException {
    SampleType type = bdf ? SampleType.INT24 : SampleType.INT16;
    long offset = 0;
    for (int i = 0; i < count; i++) {
      String label = text(at(0, 16, i), 16);
      double samples = number(at(216, 8, i));
      if (!(samples >= 0 && samples < 1e9 && samples == Math.rint(samples))) {
        throw file.damaged("signal " + (i + 1) + " has no usable number of samples per record");
      }
      double[] range = new double[4];
      for (int field = 0; field < range.length; field++) {
        range[field] = number(at(104 + 8 * field, 8, i));
      }
      if (samples == 0) {
        warnings.addFor(label, "channels with no samples are left out");
      } else if (!isAnnotationLabel(label) && Arrays.stream(range).anyMatch(Double::isNaN)) {
        throw file.damaged(
            "the physical or digital range of signal " + (i + 1) + " is not a number");
      } else {
        Calibration calibration = new Calibration(range[0], range[1], range[2], range[3]);
        Column column = new Column(offset, (long) samples, type, 1, 0);
        signals.add(
            new Signal(
                label,
                Fields.text(bytes, at(16, 80, i), 80),
                unit(at(96, 8, i)),
                calibration,
                column));
      }
      offset += ((long) samples) * type.bytes;
    }
    if (offset == 0) {
      throw file.damaged("none of its signals has samples");
    }
    if (!(recordSeconds > 0) && !signals.stream().allMatch(Signal::isAnnotations)) {
      throw file.damaged("its record duration is not above 0, so the sampling rate is unknown");
    }
    return offset;
  }

  /** The stated header size wins over the usual one only if it alone leaves whole records. */
  private long findData() {
    long usual = bytes.capacity();
    long stated = (long) number(184);
    if (stated == usual) {
      return usual;
    }
    boolean fits =
        stated > usual
            && stated < file.size()
            && (file.size() - stated) % recordBytes == 0
            && (file.size() - usual) % recordBytes != 0;
    long chosen = fits ? stated : usual;
    warnings.add(
        "the stated header size does not fit the number of signals; samples are read from byte "
            + chosen);
    return chosen;
  }

  private long countRecords() throws FormatException {
    long stated = (long) number(236);
    long stored = file.size() - dataOffset;
    long held = stored / recordBytes;
    if (!bdf
        && stored == stated * recordBytes / 2 * 3
        && Fields.text(bytes, 192, 44).matches("24BIT.*|BDF.*")) {
      throw file.damaged("it starts as EDF but holds the 24-bit samples of BDF");
    }
    if (stated > 0 && held > stated && stored % recordBytes == 0) {
      // A recorder that stops without closing its file leaves an earlier count behind.
      warnings.add(
          "the header counts " + stated + " records but the file holds " + held + "; all are read");
      return held;
    }
    long chosen = RecordCount.settle(file, stated, held, warnings);
    if (held >= stated && stored > chosen * recordBytes) {
      warnings.add(
          (stored - chosen * recordBytes) + " surplus bytes after the last record are ignored");
    }
    return chosen;
  }

  private @Nullable LocalDateTime readStartTime() {
    Matcher date = THREE_NUMBERS.matcher(text(168, 8));
    Matcher time = THREE_NUMBERS.matcher(text(176, 8));
    LocalDateTime start = null;
    if (date.matches() && time.matches()) {
      int year = part(date, 3) < 0 ? 0 : Fields.fullYear(part(date, 3));
      Matcher longDate = START_DATE.matcher(Fields.text(bytes, 88, 80));
      if (longDate.lookingAt() && (year == 0 || part(longDate, 1) % 100 == year % 100)) {
        year = part(longDate, 1);
      }
      start =
          Fields.time(
              year, part(date, 2), part(date, 1), part(time, 1), part(time, 2), part(time, 3));
    }
    if (start == null) {
      warnings.add("the start date or time is impossible, so the recording has none");
    }
    return start;
  }

  /** After 2084 the year field holds the letters yy. */
  private static int part(Matcher matcher, int group) {
    return matcher.group(group).equals("yy") ? -1 : Integer.parseInt(matcher.group(group));
  }

  public static boolean isAnnotationLabel(String label) {
    return label.equalsIgnoreCase("EDF Annotations") || label.equalsIgnoreCase("BDF Annotations");
  }

  /** Each field is stored for all signals before the next field starts. */
  private int at(int bytesBefore, int width, int signal) {
    return BLOCK + bytesBefore * count + width * signal;
  }

  private String unit(int offset) {
    String unit = text(offset, 8);
    return unit.equals("\u0192\u00CAV") ? "uV" : unit; // a Shift-JIS mu, read as Latin
  }

  private double number(int offset) {
    String text = text(offset, 8);
    double value = Fields.number(text);
    if (text.contains(",") && !Double.isNaN(value)) {
      warnings.add("numbers in the header have a decimal comma; it is read as a point");
    }
    return value;
  }

  private String text(int offset, int length) {
    if (bytes.get(offset + length - 1) == 0) {
      warnings.add("header fields are padded with NUL bytes; they are read as spaces");
    }
    int first = offset;
    while (first < offset + length && bytes.get(first) == 0) {
      first++;
    }
    return Fields.text(bytes, first, offset + length - first);
  }
}
