package org.eegflow.formats.internal.nihonkohden;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.FileStart;
import org.eegflow.formats.internal.Format;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.Fields;
import org.eegflow.formats.internal.binary.Layout;
import org.eegflow.formats.internal.binary.Pauses;
import org.jspecify.annotations.Nullable;

/**
 * Nihon Kohden .EEG files. Where the electrodes or the rate change between blocks, each run of
 * alike blocks is a recording of its own.
 */
public final class NihonKohdenFormat implements Format {
  private static final Pattern SIGNATURE =
      Pattern.compile("EEG-1100[ABC]|EEG-1200A|EEG-2100|QI-403A|DAE-2100D");
  private static final int MAX_RECORDINGS = 1000;

  @Override
  public String name() {
    return "Nihon Kohden";
  }

  @Override
  public Set<String> extensions() {
    return Set.of("eeg");
  }

  @Override
  public boolean matches(FileStart start) {
    return isSigned(start.text());
  }

  static boolean isSigned(String start) {
    return SIGNATURE.matcher(start).lookingAt();
  }

  @Override
  public List<Path> sidecars(Path file) {
    return isCompanion(file)
        ? List.of()
        : Stream.of("21E", "LOG", "PNT")
            .flatMap(extension -> FileNames.withExtension(file, extension).stream())
            .toList();
  }

  @Override
  public int count(Path file) throws IOException {
    try (BinaryFile binary = new BinaryFile(file)) {
      int count = new NihonKohdenBlocks(binary, new Warnings()).runs(false).size();
      return count > MAX_RECORDINGS ? 1 : count;
    }
  }

  @Override
  public Optional<String> whyNotARecording(Path file) {
    return isCompanion(file)
        ? Optional.of("a Nihon Kohden file with no samples")
        : Optional.empty();
  }

  /** Logs, patient files and others begin just as the .EEG does, but lead to no waveform. */
  private boolean isCompanion(Path file) {
    if (FileNames.extension(file).equals("eeg")) {
      return false;
    }
    try {
      return count(file) == 0;
    } catch (IOException e) {
      return true;
    }
  }

  @Override
  public RecordingFile open(Path file, ReadOptions options) throws IOException {
    if (isCompanion(file)) {
      throw new FormatException(
          file, "is a Nihon Kohden file with no samples; open the .EEG file beside it");
    }
    return BinaryFile.parse(file, this::parse);
  }

  private RecordingFile parse(BinaryFile file) throws IOException {
    Warnings warnings = new Warnings();
    List<List<NihonKohdenBlocks.Block>> runs = new NihonKohdenBlocks(file, warnings).runs(true);
    if (runs.size() != count(file.path())) {
      throw new FormatException(
          file.path(),
          "changes its electrodes or rate in an unlisted block, or more than "
              + MAX_RECORDINGS
              + " times; export it as EDF");
    }
    if (runs.size() > 1) {
      warnings.add(
          "the electrodes or the rate change, so the file is read as "
              + runs.size()
              + " recordings");
    }
    NihonKohdenElectrodes electrodes = new NihonKohdenElectrodes(file.path(), warnings);
    List<InfoBuilder> infos = new ArrayList<>();
    for (List<NihonKohdenBlocks.Block> run : runs) {
      infos.add(describe(file.path(), run, electrodes, warnings));
    }
    if (runs.get(0).get(0).start() == null) {
      infos.get(0).startTime(examinationStart(file.path()));
    }
    addEvents(NihonKohdenLog.read(file.path(), warnings), runs, infos, warnings);
    List<Recording> recordings = new ArrayList<>();
    for (int i = 0; i < runs.size(); i++) {
      String name = runs.size() > 1 ? "part " + (i + 1) : "";
      recordings.add(layout(file, runs.get(i)).recording(infos.get(i).build(name, false)));
    }
    return warnings.finish("Nihon Kohden", recordings, file);
  }

  private static InfoBuilder describe(
      Path file,
      List<NihonKohdenBlocks.Block> run,
      NihonKohdenElectrodes electrodes,
      Warnings warnings)
      throws FormatException {
    NihonKohdenBlocks.Block first = run.get(0);
    InfoBuilder info = new InfoBuilder(file).startTime(first.start());
    for (int code : first.codes()) {
      info.channel(electrodes.clues(code, first.rateHz()), frames(run));
    }
    Pauses pauses = new Pauses(info);
    long sample = 0;
    for (NihonKohdenBlocks.Block block : run) {
      if (block.start() == null) {
        warnings.add("the start date of a block is impossible, so a pause before it has no length");
      }
      pauses.segment(sample, block.start());
      sample += block.frames();
    }
    return info;
  }

  /**
   * The start time that the .EEG and the .PNT both hold at 0x40. Nothing else is read of a .PNT.
   */
  private static @Nullable LocalDateTime examinationStart(Path eeg) throws IOException {
    for (Path path :
        Stream.concat(Stream.of(eeg), FileNames.withExtension(eeg, "PNT").stream()).toList()) {
      try (BinaryFile file = new BinaryFile(path)) {
        LocalDateTime start =
            file.holds(0x40, 14)
                ? Fields.stamp(Fields.text(file.bytes(0x40, 14, "header"), 0, 14))
                : null;
        if (start != null) {
          return start;
        }
      }
    }
    return null;
  }

  /** With pauses the clock decides, since it is disputed whether elapsed time counts them. */
  private static void addEvents(
      List<NihonKohdenLog.Entry> log,
      List<List<NihonKohdenBlocks.Block>> runs,
      List<InfoBuilder> infos,
      Warnings warnings)
      throws FormatException {
    boolean paused = runs.size() > 1 || runs.get(0).size() > 1;
    NavigableMap<LocalDateTime, Place> starts = new TreeMap<>();
    NavigableMap<Double, Place> stored = new TreeMap<>();
    double storedSeconds = 0;
    for (int i = 0; i < runs.size(); i++) {
      Timeline timeline = infos.get(i).timeline();
      long sample = 0;
      for (NihonKohdenBlocks.Block block : runs.get(i)) {
        Place place = new Place(infos.get(i), timeline.secondsAt(sample));
        if (block.start() != null) {
          starts.putIfAbsent(block.start(), place);
        }
        stored.put(storedSeconds, place);
        sample += block.frames();
        storedSeconds += (double) block.frames() / block.rateHz();
      }
    }
    for (NihonKohdenLog.Entry entry : log) {
      LocalDateTime clock = entry.clock();
      var byClock = clock == null ? null : starts.floorEntry(clock);
      var byElapsed =
          Double.isNaN(entry.elapsedSeconds()) ? null : stored.floorEntry(entry.elapsedSeconds());
      if (clock != null && byClock != null && (paused || byElapsed == null)) {
        byClock.getValue().add(entry, Fields.secondsBetween(byClock.getKey(), clock));
      } else if (byElapsed != null) {
        if (paused) {
          warnings.add(
              "some events have no clock time; their elapsed time is taken to skip pauses");
        }
        byElapsed.getValue().add(entry, entry.elapsedSeconds() - byElapsed.getKey());
      } else {
        warnings.add("some events in the .LOG file have no time and are left out");
      }
    }
  }

  /** Where a block starts: in which recording, and how many seconds into it. */
  private record Place(InfoBuilder info, double seconds) {
    void add(NihonKohdenLog.Entry entry, double secondsIntoBlock) throws FormatException {
      info.event(new Event(seconds + secondsIntoBlock + entry.fraction(), 0, entry.text()));
    }
  }

  private static Layout layout(BinaryFile file, List<NihonKohdenBlocks.Block> run) {
    List<Integer> codes = run.get(0).codes();
    return new Layout(
        file,
        run.stream().map(block -> new Layout.Block(block.offset(), block.frames())).toList(),
        run.get(0).frameBytes(),
        IntStream.range(0, codes.size())
            .mapToObj(i -> NihonKohdenElectrodes.column(i, codes.get(i)))
            .toList());
  }

  private static long frames(List<NihonKohdenBlocks.Block> run) {
    return run.stream().mapToLong(NihonKohdenBlocks.Block::frames).sum();
  }
}
