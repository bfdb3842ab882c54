package org.eegflow.formats.internal.brainvision;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
import org.eegflow.formats.internal.binary.Column;
import org.eegflow.formats.internal.binary.IniFile;
import org.eegflow.formats.internal.binary.Layout;
import org.eegflow.formats.internal.binary.SampleType;
import org.eegflow.formats.internal.binary.StoredRecording;
import org.eegflow.formats.internal.channels.Clues;
import org.eegflow.formats.internal.edf.EdfHeader;

/** BrainVision recordings, opened by their header or by the file of samples that it names. */
public final class BrainVisionFormat implements Format {
  private static final Pattern TITLE =
      Pattern.compile("\\s*+Brain ?Vision.*", Pattern.CASE_INSENSITIVE);
  private static final int TITLE_BYTES = 128;
  private static final Set<String> SAMPLE_EXTENSIONS = Set.of("eeg", "dat", "seg", "avg");
  private static final String BINARY = "binary infos";

  @Override
  public String name() {
    return "BrainVision";
  }

  @Override
  public Set<String> extensions() {
    return Set.of("vhdr");
  }

  @Override
  public boolean countsStoredTime() {
    return true;
  }

  @Override
  public boolean matches(FileStart start) throws IOException {
    return !title(start).isEmpty() || headerNaming(start.file()).isPresent();
  }

  @Override
  public Optional<String> whyNotARecording(Path file) throws IOException {
    if (isMarkers(file)) {
      return Optional.of("BrainVision markers");
    }
    Path header = headerOf(file);
    return header.equals(file)
        ? Optional.empty()
        : Optional.of("sidecar of " + FileNames.name(header));
  }

  @Override
  public List<Path> sidecars(Path file) throws IOException {
    if (isMarkers(file)) {
      return List.of();
    }
    BrainVisionHeader header = new BrainVisionHeader(headerOf(file));
    Warnings unused = new Warnings();
    return Stream.of(Optional.of(header.path), header.dataFile(unused), header.markerFile(unused))
        .flatMap(Optional::stream)
        .filter(other -> !other.equals(file))
        .toList();
  }

  @Override
  public RecordingFile open(Path file, ReadOptions options) throws IOException {
    if (isMarkers(file)) {
      throw new FormatException(file, "holds only BrainVision markers; open the .vhdr file");
    }
    BrainVisionHeader header = new BrainVisionHeader(headerOf(file));
    if (header.common("datatype").matches(".*(?:FREQUENCY|COMPLEX).*")) {
      throw header.refusal("holds spectra, not a signal over time; export time-domain data");
    }
    if (FileNames.extension(header.path).equals("ahdr")
        || header.count(BINARY, "segmentheadersize") > 0) {
      throw header.refusal(
          "is a BrainVision variant that eegflow does not read; export it as .vhdr with plain binary data");
    }
    Warnings warnings = new Warnings();
    Optional<Path> data = header.dataFile(warnings);
    if (data.isEmpty()) {
      throw header.refusal(
          "its data file '" + header.named("datafile") + "' is missing; put it beside the header");
    }
    return BinaryFile.parse(data.get(), samples -> parse(header, samples, warnings));
  }

  private static RecordingFile parse(BrainVisionHeader header, BinaryFile data, Warnings warnings)
      throws IOException {
    List<BrainVisionHeader.Entry> channels = header.channels();
    double[] gains = channels.stream().mapToDouble(BrainVisionHeader.Entry::gain).toArray();
    Recording recording;
    if (header.common("dataformat").equals("ASCII")) {
      BrainVisionText text = new BrainVisionText(data, header, gains, warnings);
      recording =
          new StoredRecording(
              describe(header, channels, text.samples(), warnings).build("", true), text);
    } else {
      Layout layout = layout(header, data, gains, warnings);
      long samples = layout.blocks().get(0).records() * layout.columns().get(0).perRecord();
      recording =
          layout.recording(
              describe(header, channels, samples, warnings).build("", layout.mayHaveMissing()));
    }
    return warnings.finish("BrainVision", List.of(recording), data);
  }

  private static InfoBuilder describe(
      BrainVisionHeader header,
      List<BrainVisionHeader.Entry> channels,
      long samples,
      Warnings warnings)
      throws IOException {
    if (samples == 0) {
      throw header.refusal("its data file is empty or truncated; copy or export it again");
    }
    if (header.dataPoints() > 0 && header.dataPoints() != samples) {
      warnings.addUnfinished(
          "the header states "
              + header.dataPoints()
              + " samples but the data file holds "
              + samples
              + ", which are read"
              + (header.isVectorized()
                  ? "; if that file was truncated, its channels are mixed up"
                  : ""));
    }
    InfoBuilder info = new InfoBuilder(header.path);
    double rateHz = header.rateHz();
    for (BrainVisionHeader.Entry channel : channels) {
      // All channels have one number type, so their ranges are as their resolutions.
      info.channel(
          Clues.of(channel.label(), channel.unit(), rateHz)
              .withRange(channel.gain())
              .withPosition(channel.position()),
          samples);
    }
    Optional<Path> markers = header.markerFile(warnings);
    if (markers.isPresent()) {
      BrainVisionMarkers.read(markers.get(), info, warnings);
    } else if (!header.named("markerfile").isEmpty()) {
      warnings.addUnfinished(
          "the marker file "
              + header.named("markerfile")
              + " is missing, so events and pauses are unknown");
    }
    return info;
  }

  private static Layout layout(
      BrainVisionHeader header, BinaryFile data, double[] gains, Warnings warnings)
      throws FormatException {
    SampleType type = sampleType(header);
    long offset = header.count(BINARY, "dataoffset");
    long bytes = Math.max(0, data.size() - offset - header.count(BINARY, "trailersize"));
    long frameBytes = (long) gains.length * type.bytes;
    long samples = bytes / frameBytes;
    boolean vectorized = header.isVectorized();
    // BioSig's converter lists the annotation signal of an EDF+ source, but stores nothing for it.
    if (gains.length > 1
        && bytes % (frameBytes - type.bytes) == 0
        && header.channels().stream().anyMatch(each -> EdfHeader.isAnnotationLabel(each.label()))) {
      throw header.refusal(
          "lists an annotation channel that its data lack; open the EDF file it was made from");
    }
    if (bytes % frameBytes != 0) {
      if (vectorized) {
        throw data.damaged("it is truncated, so where each channel starts is unknown");
      }
      warnings.addUnfinished("the data file is truncated; its last, partial sample is left out");
    }
    long perRecord = vectorized ? samples : 1;
    List<Column> columns =
        IntStream.range(0, gains.length)
            .mapToObj(i -> new Column(i * perRecord * type.bytes, perRecord, type, gains[i], 0))
            .toList();
    return new Layout(data, offset, vectorized ? 1 : samples, perRecord * frameBytes, columns);
  }

  private static SampleType sampleType(BrainVisionHeader header) throws FormatException {
    String format = header.value(BINARY, "binaryformat");
    // The byte order setting applies to integers only.
    boolean bigEndian =
        header.value(BINARY, "usebigendianorder").equals("YES") && format.contains("INT");
    return switch (bigEndian ? "big-endian " + format : format) {
      case "INT_16" -> SampleType.INT16;
      case "big-endian INT_16" -> SampleType.INT16_BIG_ENDIAN;
      case "UINT_16" -> SampleType.UINT16;
      case "INT_32" -> SampleType.INT32;
      case "IEEE_FLOAT_32" -> SampleType.FLOAT32;
      case "IEEE_FLOAT_64" -> SampleType.FLOAT64;
      default ->
          throw header.refusal(
              "has no BinaryFormat that eegflow reads; export it as INT_16, INT_32 or IEEE_FLOAT_32");
    };
  }

  /** The first line in lower case if it is BrainVision's, otherwise empty. */
  private static String title(FileStart start) {
    byte[] bytes = start.bytes();
    Matcher title =
        TITLE.matcher(IniFile.decode(Arrays.copyOf(bytes, Math.min(bytes.length, TITLE_BYTES))));
    return title.lookingAt() ? title.group().toLowerCase(Locale.ROOT) : "";
  }

  private static boolean isMarkers(Path file) throws IOException {
    return title(FileStart.of(file)).contains("marker");
  }

  private static Path headerOf(Path file) throws IOException {
    return title(FileStart.of(file)).isEmpty() ? headerNaming(file).orElse(file) : file;
  }

  /** The header beside a file whose samples that file is. */
  private static Optional<Path> headerNaming(Path data) {
    Path usual = data.resolveSibling(FileNames.stem(data) + ".vhdr");
    if (Files.isRegularFile(usual) && names(usual, data)) {
      return Optional.of(usual);
    }
    if (!SAMPLE_EXTENSIONS.contains(FileNames.extension(data))) {
      return Optional.empty();
    }
    try (Stream<Path> others = Files.list(FileNames.folder(data))) {
      return others
          .filter(other -> FileNames.extension(other).equals("vhdr") && Files.isRegularFile(other))
          .sorted()
          .map(other -> data.resolveSibling(other.getFileName()))
          .filter(other -> names(other, data))
          .findFirst();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private static boolean names(Path header, Path data) {
    try {
      return !title(FileStart.of(header)).isEmpty()
          && new BrainVisionHeader(header)
              .dataFile(new Warnings())
              .filter(data::equals)
              .isPresent();
    } catch (IOException e) {
      return false; // that header fails under its own name
    }
  }
}
