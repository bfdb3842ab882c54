package org.eegflow.formats.internal.persyst;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.FileStart;
import org.eegflow.formats.internal.Format;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.Fields;
import org.eegflow.formats.internal.binary.IniFile;
import org.eegflow.formats.internal.binary.Layout;
import org.eegflow.formats.internal.binary.SampleType;
import org.eegflow.formats.internal.text.TextFiles;

/** Persyst recordings, opened by their .lay file or by the .dat file of the same stem. */
public final class PersystFormat implements Format {
  private static final Pattern LAYOUT = Pattern.compile("(?im)^\\s*+\\[FileInfo]");
  private static final String FILE_INFO = "fileinfo";

  @Override
  public String name() {
    return "Persyst";
  }

  @Override
  public Set<String> extensions() {
    return Set.of("lay");
  }

  @Override
  public boolean countsStoredTime() {
    return true;
  }

  @Override
  public boolean matches(FileStart start) throws IOException {
    return isLayout(start) || !layoutOf(start.file()).equals(start.file());
  }

  @Override
  public Optional<String> whyNotARecording(Path file) throws IOException {
    Path layout = layoutOf(file);
    return layout.equals(file)
        ? Optional.empty()
        : Optional.of("sidecar of " + FileNames.name(layout));
  }

  @Override
  public List<Path> sidecars(Path file) throws IOException {
    Path layout = layoutOf(file);
    return layout.equals(file)
        ? dataFile(file, IniFile.read(file)).stream().toList()
        : List.of(layout);
  }

  @Override
  public RecordingFile open(Path file, ReadOptions options) throws IOException {
    Path layout = layoutOf(file);
    IniFile ini = IniFile.read(layout);
    if (!ini.value(FILE_INFO, "filetype").equalsIgnoreCase("Interleaved")) {
      throw new FormatException(
          layout,
          "is a Persyst layout whose FileType is not Interleaved, so its samples lie in another maker's file; export it from Persyst as .lay and .dat, or as EDF");
    }
    Path data =
        dataFile(layout, ini)
            .orElseThrow(
                () ->
                    new FormatException(
                        layout,
                        "is a Persyst layout whose .dat file is missing; put it beside the layout"));
    return BinaryFile.parse(data, samples -> parse(layout, ini, samples));
  }

  private static RecordingFile parse(Path layout, IniFile ini, BinaryFile data) throws IOException {
    double rateHz = Limits.rate(layout, number(layout, ini, "SamplingRate"));
    int count = Limits.channels(layout, (long) number(layout, ini, "WaveformCount"));
    double[] gains = new double[count];
    Arrays.fill(gains, number(layout, ini, "Calibration"));
    SampleType type =
        switch (ini.value(FILE_INFO, "datatype")) {
          case "0" -> SampleType.INT16;
          case "7" -> SampleType.INT32;
          default ->
              throw new FormatException(
                  layout,
                  "has a Persyst DataType other than 0 (16 bits) or 7 (32 bits); export it as EDF");
        };
    double stated = Fields.number(ini.value(FILE_INFO, "headerlength"));
    long offset = stated > 0 ? (long) stated : 0;
    long frameBytes = (long) count * type.bytes;
    if (count == 0 || data.size() - offset < frameBytes) {
      throw data.damaged("it is truncated, with no whole sample");
    }
    Warnings warnings = new Warnings();
    if ((data.size() - offset) % frameBytes != 0) {
      warnings.addUnfinished("the data file is truncated; its last, partial sample is left out");
    }
    Layout frames =
        Layout.ofFrames(
            data,
            List.of(new Layout.Block(offset, (data.size() - offset) / frameBytes)),
            type,
            gains);
    if (!frames.columns().get(0).isUsable()) {
      throw new FormatException(layout, "has no usable Calibration; correct it");
    }
    InfoBuilder info = new InfoBuilder(layout);
    for (String label : labels(ini, count)) {
      info.channel(label, Channel.MICROVOLTS, rateHz, frames.samples());
    }
    PersystTimes.read(layout, ini, info, frames.samples(), warnings);
    return warnings.finish("Persyst", List.of(frames.recording(info.build("", false))), data);
  }

  /** A channel that the map leaves out has no label. */
  private static List<String> labels(IniFile ini, int count) {
    List<String> labels = new ArrayList<>(Collections.nCopies(count, ""));
    for (String line : ini.lines("channelmap")) {
      int equals = line.lastIndexOf('=');
      double number = Fields.number(line.substring(equals + 1).strip());
      if (equals > 0 && number >= 1 && number <= count) {
        labels.set((int) number - 1, line.substring(0, equals).strip());
      }
    }
    return labels;
  }

  private static double number(Path layout, IniFile ini, String key) throws FormatException {
    double value = Fields.number(ini.value(FILE_INFO, key.toLowerCase(Locale.ROOT)));
    if (value == 0 || !Double.isFinite(value)) {
      throw new FormatException(
          layout, "is a Persyst layout with no usable " + key + "; correct it");
    }
    return value;
  }

  /** The layout's own stem comes first, since the name inside outlives a renaming. */
  private static Optional<Path> dataFile(Path layout, IniFile ini) {
    return FileNames.withExtension(layout, "dat")
        .or(() -> FileNames.beside(layout, ini.value(FILE_INFO, "file")));
  }

  private static Path layoutOf(Path file) throws IOException {
    Optional<Path> layout =
        FileNames.extension(file).equals("dat")
            ? FileNames.withExtension(file, "lay")
            : Optional.empty();
    return layout.isPresent() && isLayout(FileStart.of(layout.get())) ? layout.get() : file;
  }

  private static boolean isLayout(FileStart start) {
    return LAYOUT.matcher(TextFiles.decode(start.bytes())).find();
  }
}
