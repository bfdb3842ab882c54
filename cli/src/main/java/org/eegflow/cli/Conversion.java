package org.eegflow.cli;

import static java.util.stream.Collectors.joining;
import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.ChannelList;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Ica;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.RecordingFinder;
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.Recordings;
import org.eegflow.formats.SampleReader;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.Formats;
import org.eegflow.formats.internal.Infos;
import org.eegflow.formats.write.EegStructFile;
import org.eegflow.formats.write.ExportFormat;
import org.eegflow.formats.write.SignalWriter;
import org.eegflow.pipeline.Faults;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.Scratch;
import org.jspecify.annotations.Nullable;

/** Copies stored samples into files of another format, which appear whole or not at all. */
final class Conversion {
  private static final int BLOCK_VALUES = 1 << 18;

  private final ReadOptions options;
  private final @Nullable Integer only;
  private final List<String> channels;
  private final Path folder;
  private final Set<Path> inputs = new HashSet<>();
  private boolean anyFailed;

  interface Work {
    void run() throws IOException;
  }

  private interface Staged {
    void writeInto(Path staging) throws IOException;
  }

  private interface Target {
    SignalWriter open(Header header) throws IOException;
  }

  Conversion(
      ReadOptions options,
      @Nullable Integer only,
      List<String> channels,
      Path folder,
      RecordingFinder.Result found)
      throws IOException {
    this.options = options;
    this.only = only;
    this.channels = channels;
    this.folder = folder;
    List<Path> given =
        new ArrayList<>(found.passedOver().stream().map(RecordingFinder.PassedOver::path).toList());
    for (RecordingFinder.Found each : found.recordings()) {
      given.add(each.path());
      given.addAll(Recordings.sidecars(each.path()));
    }
    for (Path path : given) {
      if (Files.exists(path)) {
        inputs.add(path.toRealPath());
      }
    }
  }

  boolean anyFailed() {
    return anyFailed;
  }

  /** Reports a failure and carries on. */
  void attempt(Path file, Work work) {
    try {
      work.run();
    } catch (IOException | RuntimeException fault) {
      anyFailed = true;
      String why = Faults.describe(fault);
      System.err.println(
          Lines.oneLine("failed: " + (why.startsWith(file.toString()) ? "" : file + ": ") + why));
    }
  }

  /**
   * Writes a file's recordings: all into one MAT file, or else each by itself.
   *
   * @param fileName the user's own spelling of the output, whose ending may be in capitals
   */
  void write(Path file, String name, ExportFormat format, @Nullable String fileName)
      throws IOException {
    try (RecordingFile opened = open(file)) {
      List<Recording> recordings = chosen(file, opened);
      if (format == ExportFormat.CSV) {
        opened.lostAsCsv().ifPresent(warning -> warn(file, warning));
      }
      stage(
          staging -> {
            Path plain = staging.resolve(format.fileName(name));
            if (format == ExportFormat.MAT) {
              try (EegStructFile mat = new EegStructFile(plain)) {
                add(file, recordings, mat);
                mat.finish();
              }
            } else {
              for (Recording each : recordings) {
                String own =
                    recordings.size() == 1
                        ? name
                        : name + "_" + (opened.recordings().indexOf(each) + 1);
                copy(file, each, header -> format.open(staging, own, header));
              }
            }
            if (fileName != null && Files.exists(plain)) {
              Files.move(plain, staging.resolve(fileName));
            }
          });
    }
  }

  /** Writes one MAT file with those of the files that can be read. */
  void writePatient(String name, List<Path> files) {
    attempt(
        folder.resolve(name + ".mat"),
        () ->
            stage(
                staging -> {
                  Path path = staging.resolve(name + ".mat");
                  try (EegStructFile mat = new EegStructFile(path)) {
                    files.forEach(file -> attempt(file, () -> add(file, mat)));
                    if (mat.finish() == 0) {
                      Files.delete(path);
                    }
                  }
                }));
  }

  private void add(Path file, EegStructFile mat) throws IOException {
    try (RecordingFile opened = open(file)) {
      add(file, chosen(file, opened), mat);
    }
  }

  private void add(Path file, List<Recording> recordings, EegStructFile mat) throws IOException {
    for (Recording each : recordings) {
      String name =
          each.info().name().isEmpty() ? FileNames.name(Formats.whole(file)) : each.info().name();
      copy(file, each, header -> mat.add(name, header));
    }
  }

  private RecordingFile open(Path file) throws IOException {
    RecordingFile opened = Recordings.open(file, options);
    Inputs.warnings(opened).forEach(warning -> warn(file, warning));
    return opened;
  }

  private List<Recording> chosen(Path file, RecordingFile opened) throws FormatException {
    List<Recording> all = opened.recordings();
    require(
        only == null || only <= all.size(),
        "--recording %s was given, but %s holds %s",
        String.valueOf(only),
        file,
        Lines.count(all.size(), "recording"));
    List<Recording> chosen =
        (only == null ? all : all.subList(only - 1, only))
            .stream().filter(each -> !each.info().channels().isEmpty()).toList();
    if (chosen.isEmpty()) {
      throw new FormatException(
          file, "has no signal channels to convert; 'eegflow inspect --json' lists its events");
    }
    return chosen;
  }

  private void copy(Path file, Recording recording, Target target) throws IOException {
    int[] rows = rows(file, recording.info());
    int block = Math.max(1, BLOCK_VALUES / rows.length);
    float[][] samples = new float[rows.length][block];
    try (SampleReader reader = recording.read(rows);
        SignalWriter writer = target.open(headerOf(recording.info(), rows))) {
      for (int count; (count = reader.read(samples, block)) > 0; ) {
        writer.write(samples, count);
      }
      writer.finish().forEach(warning -> warn(file, warning));
    }
  }

  /** The listed channels, which must share a rate; with no list, all those at the main rate. */
  private int[] rows(Path file, RecordingInfo info) {
    Header header = info.header();
    int[] rows =
        channels.isEmpty()
            ? header.rows(channel -> true)
            : ChannelList.resolve(channels, header.channels());
    require(rows.length > 0, "--channels names no channel");
    double rateHz = channels.isEmpty() ? header.rateHz() : info.channels().get(rows[0]).rateHz();
    IntPredicate alike = row -> Double.compare(info.channels().get(row).rateHz(), rateHz) == 0;
    String others =
        Arrays.stream(rows)
            .filter(alike.negate())
            .mapToObj(row -> header.channels().get(row).label())
            .collect(joining(", "));
    if (!others.isEmpty()) {
      String problem =
          "channels whose rate is not "
              + Numbers.plain(rateHz)
              + " Hz ("
              + others
              + ") need a conversion of their own, with --channels";
      require(channels.isEmpty(), "%s", problem);
      warn(file, problem + "; they were left out");
    }
    return Arrays.stream(rows).filter(alike).toArray();
  }

  private static Header headerOf(RecordingInfo info, int[] rows) {
    Header whole = info.header();

    List<Integer> kept = Arrays.stream(rows).boxed().toList();
    Ica ica = whole.ica();
    return Infos.atRateOf(info.channels().get(rows[0]), whole)
        .edit()
        .channels(kept.stream().map(whole.channels()::get).toList())
        .ica(
            ica != null && kept.containsAll(ica.channels())
                ? new Ica(
                    ica.weights(),
                    ica.sphere(),
                    ica.channels().stream().map(kept::indexOf).toList())
                : null)
        .build();
  }

  /** Writes in a hidden folder beside the outputs, then moves each file into place. */
  private void stage(Staged work) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    Path staging = Files.createTempDirectory(folder.toAbsolutePath(), ".eegflow-");
    Thread hook = new Thread(() -> Scratch.delete(staging));
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      work.writeInto(staging);
      List<Path> files;
      try (Stream<Path> all = Files.walk(staging)) {
        files = all.filter(Files::isRegularFile).map(staging::relativize).sorted().toList();
      }
      for (Path file : files) {
        Path place = folder.resolve(file);
        require(
            !Files.exists(place) || !inputs.contains(place.toRealPath()),
            "%s is an input, which is never overwritten; choose another OUTPUT",
            place);
      }
      for (Path file : files) {
        Path place = folder.resolve(file);
        if (file.getNameCount() > 1) {
          Files.createDirectories(FileNames.folder(place));
        }
        Files.move(staging.resolve(file), place, StandardCopyOption.ATOMIC_MOVE);
        System.out.println(Lines.oneLine(place.toString()));
      }
    } finally {
      Scratch.delete(staging);
      try {
        ShutdownHooks.remove(hook);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static void warn(Path file, String warning) {
    System.err.println(Lines.oneLine("warning: " + file + ": " + warning));
  }
}
