package org.eegflow.formats.internal.matlab;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Ica;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.HeadFrame;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.NumberType;
import org.eegflow.formats.internal.OpenFile;
import org.eegflow.formats.internal.SafeText;
import org.eegflow.formats.internal.StoredMatrix;
import org.eegflow.formats.internal.channels.Clues;
import org.eegflow.formats.internal.channels.StatedReference;
import org.eegflow.formats.internal.matlab.MatArray.Kind;
import org.eegflow.formats.internal.matlab.MatArray.Values;
import org.jspecify.annotations.Nullable;

/** An EEGLAB dataset. Epochs lie end to end, with a gap of no length at each cut. */
final class EeglabSet {
  /**
   * The fields of an event that it has already, that keep EEGLAB's books, or that are a person's.
   */
  private static final Pattern UNREAD_FIELD =
      Pattern.compile(
          "(?i)type|latency|duration|urevent|bv(?:time|mknum)|visible|begintime|mffkeys?(?:backup)?"
              + "|(?:mffkey_)?(?:(?:subj|patient|participant|birth).*|name|id|mrn|dob|date|age_?|sex_?|gender|hand)");

  private static final int MOST_FIELDS = 200;
  private static final int LONGEST_FIELD = 1000;

  private final Path file;
  private final MatArray set;
  private final InfoBuilder info;
  private final List<String> warnings = new ArrayList<>();

  EeglabSet(Path file, MatArray set) {
    this.file = file;
    this.set = set;
    info = new InfoBuilder(file);
  }

  /** The dataset's fields, which lie in the variable EEG or at the top of the file. */
  static Optional<MatArray> in(MatFile mat) throws IOException {
    for (MatArray candidate : List.of(mat, mat.field(0, "EEG"))) {
      if (candidate.fieldNames().containsAll(List.of("data", "srate", "nbchan"))) {
        return Optional.of(candidate);
      }
    }
    return Optional.empty();
  }

  /** The file that the dataset names, then the one that a renamed dataset would have. */
  static List<Path> sampleFiles(Path file, String named) {
    return Stream.of(
            FileNames.beside(file, named),
            FileNames.withExtension(file, named.endsWith(".dat") ? "dat" : "fdt"))
        .flatMap(Optional::stream)
        .filter(path -> FileNames.extension(path).matches("fdt|dat"))
        .distinct()
        .toList();
  }

  RecordingFile open(MatFile mat, ReadOptions options) throws IOException {
    if (set.length() != 1) {
      throw new FormatException(
          file, "holds " + set.length() + " EEGLAB datasets; save each as a .set of its own");
    }
    MatArray data = set.field(0, "data");
    boolean inside = data.is(Kind.NUMBERS) && data.shape().count() > 0;
    int channels = Limits.channels(file, inside ? data.shape().rows() : whole("nbchan"));
    long points = inside ? data.shape().columns() : whole("pnts");
    long samples =
        inside
            ? data.shape().count() / channels
            : Math.multiplyExact(points, Math.max(1, whole("trials")));
    if (samples == 0 || channels == 0 || (!inside && data.text().isEmpty())) {
      throw new FormatException(
          file, "is an EEGLAB dataset with no samples; save it again with its data");
    }
    require(
        channels == whole("nbchan"),
        "nbchan is %s, but the data has %s rows",
        whole("nbchan"),
        channels);
    Optional<Path> outside =
        inside
            ? Optional.empty()
            : Optional.of(sampleFile(data.text(), Math.multiplyExact(4L * channels, samples)));
    double rateHz = set.field(0, "srate").number();
    addChannels(
        channels, Limits.rate(file, Double.isNaN(rateHz) ? options.rateHz() : rateHz), samples);
    for (long cut = points; cut < samples; cut += points) {
      info.gap(cut, 0);
    }
    if (points < samples) {
      warnings.add(
          "its " + samples / points + " epochs were laid end to end, with a gap at each cut");
    }
    addEvents(points < samples);
    RecordingInfo plain = info.build("", true);
    Header header =
        StatedReference.apply(set.field(0, "ref").text(), plain.header().edit())
            .ica(ica(channels))
            .build();
    RecordingInfo described = new RecordingInfo("", header, plain.channels(), true);
    if (outside.isEmpty()) {
      Values values = data.values();
      StoredMatrix matrix =
          new StoredMatrix(values.source(), values.type(), values.order(), channels, samples, true);
      return new OpenFile("EEGLAB", List.of(matrix.asRecording(described)), warnings, mat);
    }
    mat.close();
    FileChannel floats = FileChannel.open(outside.get());
    // The .dat of old versions is the transpose of an .fdt.
    boolean interleaved = FileNames.extension(outside.get()).equals("fdt");
    StoredMatrix matrix =
        new StoredMatrix(
            StoredMatrix.Source.of(floats),
            NumberType.FLOAT32,
            ByteOrder.LITTLE_ENDIAN,
            channels,
            samples,
            interleaved);
    return new OpenFile("EEGLAB", List.of(matrix.asRecording(described)), warnings, floats);
  }

  private long whole(String field) throws IOException {
    double value = set.field(0, field).number();
    require(!(value < 0), "%s is negative", field);
    return (long) value;
  }

  private Path sampleFile(String named, long bytes) throws IOException {
    List<Path> candidates = sampleFiles(file, named);
    if (candidates.isEmpty()) {
      throw new FormatException(
          file,
          "keeps its samples in an .fdt file, which is missing; put "
              + FileNames.stem(file)
              + ".fdt beside it");
    }
    for (Path candidate : candidates) {
      if (Files.size(candidate) == bytes) {
        if (candidates.size() > 1) {
          warnings.add(
              "it names another .fdt than the one of its own name, and both exist; "
                  + FileNames.name(candidate)
                  + " was read");
        }
        return candidate;
      }
    }
    throw new FormatException(
        file,
        "needs "
            + bytes
            + " bytes of samples, but "
            + FileNames.name(candidates.get(0))
            + " has "
            + Files.size(candidates.get(0))
            + "; copy both files again");
  }

  private void addChannels(int count, double rateHz, long samples) throws IOException {
    MatArray sites = set.field(0, "chanlocs");
    if (sites.is(Kind.STRUCT) && sites.length() > 0 && sites.length() != count) {
      warnings.add(
          "chanlocs lists "
              + sites.length()
              + " channels for "
              + count
              + " in the data, so channels are numbered");
      sites = MatArray.EMPTY;
    }
    List<String> labels = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      labels.add(sites.field(i, "labels").text());
    }
    List<String> keys = SafeText.unique(labels);
    String nose = set.field(0, "chaninfo").field(0, "nosedir").text().toUpperCase(Locale.ROOT);
    Map<String, double[]> places = new LinkedHashMap<>();
    for (int i = 0; i < count; i++) {
      double[] place =
          HeadFrame.fromNoseLeftUp(
              sites.field(i, "X").number(),
              sites.field(i, "Y").number(),
              sites.field(i, "Z").number());
      if (!HeadFrame.isKnown(place)) {
        place =
            HeadFrame.fromPolar(
                sites.field(i, "theta").number(), sites.field(i, "radius").number());
      }
      for (int turns = List.of("+X", "+Y", "-X", "-Y").indexOf(nose); turns > 0; turns--) {
        place = new double[] {place[1], -place[0], place[2]};
      }
      places.put(keys.get(i), place);
    }
    Map<String, Position> positions = HeadFrame.directions(places);
    for (int i = 0; i < count; i++) {
      Clues.Stated type = Clues.Stated.of(sites.field(i, "type").text(), "chanlocs");
      // Importers call every channel EEG, so that type is no evidence.
      info.channel(
          Clues.of(labels.get(i), Channel.MICROVOLTS, rateHz)
              .withStated(type == null || type.byDefault() ? null : type)
              .withPosition(positions.get(keys.get(i))),
          samples);
      if (sites.field(i, "status").text().equalsIgnoreCase("bad")
          || sites.field(i, "badchan").number() == 1) {
        info.lastIsBad();
      }
    }
  }

  /** Latencies count stored samples from 1. A boundary's duration is the samples cut out there. */
  private void addEvents(boolean epoched) throws IOException {
    MatArray events = set.field(0, "event");
    Limits.events(file, events.shape().count());
    List<Event> inSamples = new ArrayList<>();
    List<String> names =
        events.fieldNames().stream()
            .filter(name -> !UNREAD_FIELD.matcher(name).matches())
            .limit(MOST_FIELDS)
            .toList();
    for (int i = 0; i < events.length(); i++) {
      String type = events.field(i, "type").text();
      double latency = events.field(i, "latency").number();
      double seconds = events.field(i, "duration").number() / info.rateHz();
      if (type.equalsIgnoreCase("boundary") || type.equals("-99")) {
        info.gap((long) Math.ceil(latency - 1), epoched ? 0 : seconds);
      } else {
        Map<String, String> fields = new LinkedHashMap<>();
        for (String name : names) {
          MatArray value = events.member(name, i);
          String text = value.shape().count() <= LONGEST_FIELD ? value.text() : "";
          if (!text.isEmpty()) {
            fields.put(name, text);
          }
        }
        inSamples.add(new Event(latency - 1, seconds, type, "", fields));
      }
    }
    Timeline timeline = info.timeline();
    for (Event event : inSamples) {
      long nearest = Math.round(event.onset());
      info.event(
          new Event(
              timeline.secondsAt(nearest) + (event.onset() - nearest) / info.rateHz(),
              event.duration(),
              event.label(),
              "",
              event.columns()));
    }
  }

  private @Nullable Ica ica(int channels) throws IOException {
    double[][] weights = matrix(set.field(0, "icaweights"));
    double[][] sphere = matrix(set.field(0, "icasphere"));
    if (weights.length == 0) {
      return null;
    }
    double[] listed = set.field(0, "icachansind").numbers();
    List<Integer> rows =
        (listed.length == 0
                ? IntStream.range(0, channels)
                : Arrays.stream(listed).mapToInt(number -> (int) number - 1))
            .boxed()
            .toList();
    if (weights[0].length != sphere.length
        || sphere[0].length != rows.size()
        || rows.stream().anyMatch(row -> row < 0 || row >= channels)) {
      warnings.add("its ICA matrices do not fit its channels, so they were left out");
      return null;
    }
    return new Ica(weights, sphere, rows);
  }

  private static double[][] matrix(MatArray array) throws IOException {
    double[] values = array.shape().isMatrix() ? array.numbers() : new double[0];
    int rows = values.length == 0 ? 0 : array.shape().rows();
    require(rows <= Limits.CHANNELS, "an ICA matrix has %s rows", rows);
    double[][] matrix = new double[rows][array.shape().columns()];
    for (int i = 0; i < values.length; i++) {
      matrix[i % rows][i / rows] = values[i];
    }
    return matrix;
  }
}
