package org.eegflow.formats.internal.text;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.FileStart;
import org.eegflow.formats.internal.Format;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.NumberType;
import org.eegflow.formats.internal.OpenFile;
import org.eegflow.formats.internal.StoredMatrix;
import org.eegflow.formats.internal.channels.ChannelTypes;
import org.eegflow.formats.internal.text.Column.Role;

/** Recordings as delimited text, with one row for each sample. */
public final class CsvFormat implements Format {
  private static final Set<String> EXTENSIONS = Set.of("csv", "tsv", "txt", "tab", "asc", "dat");
  private static final Pattern OTHER_TABLES =
      Pattern.compile(
          "(?i)(?:.*_)?(?:participants|events|channels|electrodes|scans|sessions|igt|readme|licen[sc]e)");
  private static final Pattern NAME_OF_OTHER_TABLES =
      Pattern.compile("(?i)onset|eeg sample|participant_id|metric");
  private static final double SLOWEST_WAVEFORM_HZ = 50;

  @Override
  public String name() {
    return "CSV";
  }

  @Override
  public Set<String> extensions() {
    return Set.of("csv");
  }

  @Override
  public boolean readsTriggers() {
    return true;
  }

  /** Any text, since a table has no signature. */
  @Override
  public boolean matches(FileStart start) {
    String text = TextFiles.decode(start.bytes());
    long controls = text.chars().filter(c -> c < ' ' && c != '\n' && c != '\t').count();
    boolean tabular =
        EXTENSIONS.contains(FileNames.extension(start.file()))
            || text.lines().filter(Sample::startsWithNumber).count() >= 3;
    return controls * 100 <= text.length() && tabular;
  }

  @Override
  public Optional<String> whyNotARecording(Path file) throws IOException {
    String stem = FileNames.stem(file);
    if (stem.equalsIgnoreCase("processed_EEG") && FileNames.beside(file, "EEG.csv").isPresent()) {
      return Optional.of("a processed copy of EEG.csv");
    }
    if (!EXTENSIONS.contains(FileNames.extension(file))) {
      return Optional.of("not a recording");
    }
    Optional<String> table = Optional.of("a table or text, not a recording");
    if (OTHER_TABLES.matcher(stem).matches()) {
      return table;
    }
    if (FileNames.extension(file).equals("csv") && stem.toLowerCase(Locale.ROOT).contains("eeg")) {
      return Optional.empty();
    }
    List<Sample.Row> rows = Sample.of(file).rows();
    if (rows.stream()
        .limit(20)
        .anyMatch(
            row ->
                2 * row.cells().stream().filter(ChannelTypes::isElectrode).count() > row.width())) {
      return Optional.empty();
    }
    if (rows.stream().noneMatch(row -> row.cells().stream().anyMatch(Decimals::isNumber))) {
      return table;
    }
    if (rows.stream()
                    .filter(
                        row ->
                            2 * row.cells().stream().limit(50).filter(Decimals::isNumber).count()
                                >= Math.min(50, row.width()))
                    .count()
                * 4
            < rows.size()
        && !FileNames.extension(file).endsWith("sv")) {
      return table;
    }
    Layout layout = Layout.of(file);
    List<Column> columns = Column.all(layout, new ArrayList<>());
    boolean other =
        layout.names().stream().anyMatch(NAME_OF_OTHER_TABLES.asMatchPredicate())
            || columns.stream().noneMatch(column -> column.role() == Role.SIGNAL)
            || (layout.body().size() < 16 && layout.width() < 500);
    return other ? table : Optional.empty();
  }

  @Override
  public RecordingFile open(Path file, ReadOptions options) throws IOException {
    List<String> warnings = new ArrayList<>();
    Layout layout = Layout.of(file);
    List<Column> columns = Column.all(layout, warnings);
    List<Column> signals = columns.stream().filter(column -> column.role() == Role.SIGNAL).toList();
    if (signals.isEmpty()) {
      throw new FormatException(
          file, "has no column of samples, only times, counters or text; is it the right file?");
    }
    Body body = new Body(file, layout, columns, warnings);
    try {
      body.read();
      layout.requireSamplesInRows(file, body.samples);
      if (body.samples == 0) {
        throw new FormatException(file, "has no whole row of samples; export it again");
      }
      // A log of one row a second is no waveform, whatever --fs says.
      if (Devices.isMindMonitor(layout.names())) {
        requireWaveform(file, timing(layout, columns, body, ReadOptions.NONE, new ArrayList<>()));
      }
      Timing timing = timing(layout, columns, body, options, warnings);

      warnIfVolts(layout, columns, warnings);
      StoredMatrix matrix =
          new StoredMatrix(
              body.spool,
              NumberType.FLOAT32,
              ByteOrder.LITTLE_ENDIAN,
              signals.size(),
              body.samples,
              true);
      Recording recording = matrix.asRecording(info(file, signals, body, timing, warnings));
      return new OpenFile(
          layout.sample().delimiter() == '\t' ? "TSV" : "CSV",
          List.of(recording),
          warnings,
          body.lastRowLeftOut(),
          lostAsCsv(columns),
          false,
          body);
    } catch (IOException | RuntimeException e) {
      body.close();
      throw e;
    }
  }

  private static Optional<String> lostAsCsv(List<Column> columns) {
    List<String> numbers =
        IntStream.range(0, columns.size())
            .filter(
                i -> columns.get(i).role() != Role.SIGNAL && columns.get(i).role() != Role.UNUSED)
            .mapToObj(i -> Integer.toString(i + 1))
            .toList();
    return numbers.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "the written CSV has only channels, so it lacks column "
                + String.join(", ", numbers)
                + " (times, counters or markers); EDF and EEGLAB files keep the rate and the markers");
  }

  private static void requireWaveform(Path file, Timing timing) throws FormatException {
    if (timing.rateHz() < SLOWEST_WAVEFORM_HZ) {
      throw new FormatException(
          file,
          "has a rate of only "
              + Numbers.plain(timing.rateHz())
              + " rows a second, which is no"
              + " waveform; set Mind Monitor's recording interval to Constant and record again");
    }
  }

  private static Timing timing(
      Layout layout, List<Column> columns, Body body, ReadOptions options, List<String> warnings)
      throws IOException {
    Timing timing = new Timing(layout, options, warnings);
    for (Column column : columns) {
      if (column.role() == Role.TIME) {
        timing.useTimes(body.times, column, body.clockText, body.samples);
      }
    }
    if (timing.gaps().isEmpty()) {
      timing.useIndex(body.index);
    }
    return timing;
  }

  private static RecordingInfo info(
      Path file, List<Column> signals, Body body, Timing timing, List<String> warnings)
      throws FormatException {
    InfoBuilder info = new InfoBuilder(file);
    for (Column signal : signals) {
      String unit = signal.unit().isEmpty() ? Channel.MICROVOLTS : signal.unit();
      info.channel(signal.label(), unit, timing.rateHz(), body.samples);
    }
    for (Gap gap : timing.gaps()) {
      info.gap(gap.sample(), gap.seconds());
    }
    for (long sample : body.joins) {
      info.gap(sample, 0);
    }
    if (!body.joins.isEmpty()) {
      warnings.add(
          "the column names recur after sample "
              + body.joins.get(0)
              + ", as in joined files; each such place is kept as a gap");
    }
    if (!body.marks.isEmpty() && Double.isNaN(timing.rateHz())) {
      warnings.add(
          "markers were left out, since they have no times without a sampling rate; give --fs");
    }
    Timeline timeline = info.timeline();
    for (Body.Mark mark : body.marks) {
      double duration = mark.length() == 1 ? 0 : mark.length() / timing.rateHz();
      info.event(new Event(timeline.secondsAt(mark.sample()), duration, mark.label()));
    }
    return info.build("", body.anyMissing);
  }

  private static void warnIfVolts(Layout layout, List<Column> columns, List<String> warnings) {
    double largest =
        IntStream.range(0, columns.size())
            .filter(i -> columns.get(i).role() == Role.SIGNAL && columns.get(i).unit().isEmpty())
            .limit(4)
            .boxed()
            .flatMap(i -> layout.cellsOf(i).stream())
            .mapToDouble(cell -> Math.abs(layout.sample().decimals().parse(cell)))
            .max()
            .orElse(0);
    if (largest > 0 && largest < 0.005) {
      warnings.add(
          "the values look like volts but were read as microvolts; to convert them, add a row of units (V) below the column names");
    }
  }
}
