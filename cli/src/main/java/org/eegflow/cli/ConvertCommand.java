package org.eegflow.cli;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.RecordingFinder;
import org.eegflow.formats.RecordingFinder.Found;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.Formats;
import org.eegflow.formats.internal.SafeText;
import org.eegflow.formats.write.ExportFormat;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Writes recordings in another format, without processing them.",
    footer = {
      "",
      "Examples:",
      "  eegflow convert night.EEG night.edf",
      "  eegflow convert night.edf fp1.npy --channels Fp1",
      "  eegflow convert RawData/ out/ --to mat    one .mat for each patient's folder"
    })
final class ConvertCommand implements Callable<Integer> {
  private static final String FORMATS = "npy, csv, edf, set, mat, fif or bids";

  @Parameters(index = "0", paramLabel = "INPUT", description = "A recording, or a folder of them.")
  private Path input = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "OUTPUT",
      description = "A file whose ending names the format, or a folder.")
  private Path output = Path.of("");

  @Option(
      names = "--to",
      paramLabel = "FORMAT",
      description = FORMATS + "; needed if OUTPUT is a folder.")
  private @Nullable String to;

  @Mixin private RateOption rate = new RateOption();

  @Option(
      names = "--recording",
      paramLabel = "N",
      description = "Only this one, from 1, of a file of several.")
  private @Nullable Integer recording;

  @Option(
      names = "--channels",
      paramLabel = "LIST",
      description = "Labels, numbers and ranges, such as Fp1,Cz or 1-19.")
  private List<String> channels = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    require(
        recording == null || recording >= 1,
        "--recording counts from 1, got %s",
        String.valueOf(recording));
    Optional<ExportFormat> ending =
        Files.isDirectory(output)
            ? Optional.empty()
            : ExportFormat.of(FileNames.extension(output))
                .filter(format -> format != ExportFormat.BIDS);
    ExportFormat format = format(ending);
    boolean fromFolder = Files.isDirectory(input) && !Formats.isRecordingFolder(input);
    require(
        !fromFolder || ending.isEmpty(),
        "%s is a folder, so OUTPUT must be one too; name a folder and give --to",
        input);
    RecordingFinder.Result found = Inputs.find(List.of(input), output);
    Path folder =
        ending.isPresent() ? Objects.requireNonNullElse(output.getParent(), Path.of("")) : output;
    Conversion conversion =
        new Conversion(new ReadOptions(rate.hz()), recording, channels, folder, found);
    if (fromFolder && format == ExportFormat.MAT) {
      patients(found.recordings()).forEach(conversion::writePatient);
    } else if (fromFolder) {
      found
          .recordings()
          .forEach(
              each ->
                  conversion.attempt(
                      each.path(), () -> conversion.write(each.path(), each.name(), format, null)));
    } else {
      String name = ending.isPresent() ? FileNames.stem(output) : found.recordings().get(0).name();
      conversion.write(input, name, format, ending.isPresent() ? FileNames.name(output) : null);
    }
    return conversion.anyFailed() ? Main.FAILED : 0;
  }

  private ExportFormat format(Optional<ExportFormat> ending) {
    if (to == null) {
      require(ending.isPresent(), "%s names no format; give --to %s", output, FORMATS);
      return ending.orElseThrow();
    }
    Optional<ExportFormat> asked = ExportFormat.of(to);
    require(asked.isPresent(), "--to must be %s, got '%s'", FORMATS, to);
    require(
        ending.isEmpty() || ending.equals(asked),
        "--to %s contradicts the ending of %s; leave out one of them",
        to,
        output);
    return asked.orElseThrow();
  }

  /** Each folder directly in the input is a patient, and so is each file that lies beside them. */
  private Map<String, List<Path>> patients(List<Found> recordings) {
    Map<Path, List<Path>> files = new LinkedHashMap<>();
    for (Found each : recordings) {
      files
          .computeIfAbsent(
              input.resolve(input.relativize(each.path()).getName(0)), top -> new ArrayList<>())
          .add(each.path());
    }
    Iterator<String> names =
        SafeText.fileNames(
                files.keySet().stream()
                    .map(
                        top ->
                            Files.isDirectory(top) && !Formats.isRecordingFolder(top)
                                ? FileNames.name(top)
                                : FileNames.stem(top))
                    .toList())
            .iterator();
    Map<String, List<Path>> patients = new LinkedHashMap<>();
    files.values().forEach(paths -> patients.put(names.next(), paths));
    return patients;
  }
}
