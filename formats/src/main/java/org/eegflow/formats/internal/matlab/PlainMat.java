package org.eegflow.formats.internal.matlab;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.NumberType;
import org.eegflow.formats.internal.OpenFile;
import org.eegflow.formats.internal.StoredMatrix;
import org.eegflow.formats.internal.Units;
import org.eegflow.formats.internal.matlab.MatArray.Kind;
import org.eegflow.formats.internal.matlab.MatArray.Shape;
import org.eegflow.formats.internal.matlab.MatArray.Values;

/** A MAT file that holds {@code eegStruct}, another struct like it, or one plain matrix. */
final class PlainMat {
  private static final int MAX_RECORDINGS = 10_000;
  private static final String[] DATA = {"Data", "eeg", "eegData", "signal", "signals"};
  private static final String[] LABELS = {
    "Labels", "label", "channels", "channelNames", "channel_names", "ch_names", "chanlabels"
  };
  private static final String[] RATE = {
    "Fs",
    "srate",
    "sfreq",
    "fsample",
    "SamplingRate",
    "sampling_rate",
    "SampleRate",
    "sample_rate",
    "SamplingFrequency",
    "rate"
  };

  private final Path file;
  private final MatFile mat;
  private final ReadOptions options;
  private final Set<String> warnings = new LinkedHashSet<>();

  PlainMat(Path file, MatFile mat, ReadOptions options) {
    this.file = file;
    this.mat = mat;
    this.options = options;
  }

  static int count(MatFile mat) throws IOException {
    int count = struct(mat).length();
    require(
        count <= MAX_RECORDINGS,
        "it claims %s recordings, and the limit is %s",
        count,
        MAX_RECORDINGS);
    return count;
  }

  /** The struct of recordings, or {@link MatArray#EMPTY}. */
  private static MatArray struct(MatFile mat) throws IOException {
    if (mat.field(0, "eegStruct").is(Kind.STRUCT)) {
      return mat.field(0, "eegStruct");
    }
    List<MatArray> found = new ArrayList<>();
    for (String name : mat.fieldNames()) {
      MatArray variable = mat.member(name, 0);
      if (variable.is(Kind.STRUCT) && variable.field(0, DATA).is(Kind.NUMBERS)) {
        found.add(variable);
      }
    }
    return found.size() == 1 && !mat.field(0, DATA).is(Kind.NUMBERS)
        ? found.get(0)
        : MatArray.EMPTY;
  }

  RecordingFile open() throws IOException {
    MatArray struct = struct(mat);
    List<Recording> recordings = new ArrayList<>();
    if (!struct.is(Kind.STRUCT)) {
      recordings.add(recording("", matrix(), mat, 0));
    }
    for (int i = 0, count = count(mat); i < count; i++) {
      MatArray data = struct.field(i, DATA);
      if (data.shape().count() == 0) {
        warnings.add("recording " + (i + 1) + " has no Data");
      }
      recordings.add(
          recording(FileNames.lastPart(struct.field(i, "Filename").text()), data, struct, i));
    }
    if (recordings.stream().allMatch(recording -> recording.info().channels().isEmpty())) {
      throw new FormatException(
          file, "holds a struct with no samples; put them in its field Data, as time x channels");
    }
    return new OpenFile("MAT " + mat.version(), recordings, List.copyOf(warnings), mat);
  }

  /** The one matrix, or failing that the one vector; among several, the one with a usual name. */
  private MatArray matrix() throws IOException {
    List<String> matrices = new ArrayList<>();
    List<String> vectors = new ArrayList<>();
    for (String name : mat.fieldNames()) {
      Shape shape = mat.member(name, 0).shape();
      if (shape.kind() == Kind.NUMBERS
          && shape.count() > 1
          && !name.matches("(?i)t|times?|timestamps?")) {
        (shape.count() > Math.max(shape.rows(), shape.columns()) ? matrices : vectors).add(name);
      }
    }
    List<String> names = matrices.isEmpty() ? vectors : matrices;
    MatArray named = mat.field(0, DATA);
    if (named.is(Kind.NUMBERS) && named.shape().count() > 1) {
      if (names.size() > 1) {
        warnings.add(
            "of its " + names.size() + " matrices, only the one named as data or EEG was read");
      }
      return named;
    }
    if (names.size() != 1) {
      throw new FormatException(
          file,
          "holds no eegStruct or EEGLAB dataset, and "
              + (names.isEmpty() ? "no matrix of real numbers" : names.size() + " matrices")
              + "; save the samples by themselves, or name them 'data'");
    }
    return mat.member(names.get(0), 0);
  }

  private Recording recording(String name, MatArray data, MatArray owner, int index)
      throws IOException {
    Shape shape = data.shape();
    InfoBuilder info = new InfoBuilder(file);
    if (shape.count() == 0) {
      return new StoredMatrix(
              (position, into) -> {}, NumberType.FLOAT32, ByteOrder.LITTLE_ENDIAN, 0, 0, true)
          .asRecording(info.build(name, false));
    }
    if (!shape.isMatrix()) {
      throw new FormatException(
          file,
          "holds samples that are not a two-dimensional matrix of real numbers; save them as time x channels");
    }
    MatArray labelList = owner.field(index, LABELS);
    List<String> labels = labelList.texts();
    if (labelList.is(Kind.OTHER) && labelList.shape().count() > 0) {
      warnings.add(
          "the labels are MATLAB strings, which cannot be read, so channels are numbered; save them with cellstr");
    }
    boolean channelsInRows =
        labels.isEmpty() ? shape.rows() < shape.columns() : labels.size() != shape.columns();
    int channels = Limits.channels(file, channelsInRows ? shape.rows() : shape.columns());
    if (!labels.isEmpty() && labels.size() != channels) {
      throw new FormatException(
          file,
          "has "
              + labels.size()
              + " labels for a matrix of "
              + shape.rows()
              + " x "
              + shape.columns()
              + "; give one for each channel");
    }
    double rateHz =
        DoubleStream.of(owner.field(index, RATE).number(), mat.field(0, RATE).number())
            .filter(stated -> !Double.isNaN(stated))
            .findFirst()
            .orElse(options.rateHz());
    long samples = shape.count() / channels;
    List<String> units = owner.field(index, "Units").texts();
    for (int i = 0; i < channels; i++) {
      String unit =
          units.size() == channels
              ? units.get(i)
              : units.size() == 1 ? units.get(0) : Channel.MICROVOLTS;
      if (Units.scale(unit) != 1) {
        throw new FormatException(
            file, "states Units of " + unit + "; convert the samples to microvolts");
      }
      info.channel(labels.isEmpty() ? "" : labels.get(i), unit, rateHz, samples);
    }
    Values values = data.values();
    boolean floating = values.type() == NumberType.FLOAT32 || values.type() == NumberType.FLOAT64;
    return new StoredMatrix(
            values.source(), values.type(), values.order(), channels, samples, channelsInRows)
        .asRecording(info.build(name, floating));
  }
}
