package org.eegflow.formats.write;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Ica;
import org.eegflow.dsp.signal.Position;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** An EEGLAB dataset that holds its own samples, or has an .fdt if they are too many for that. */
final class SetWriter implements SignalWriter {
  private static final int BLOCK_VALUES = 1 << 16;

  /** Leaves room for a number within the 31 characters of a field's name. */
  private static final int LONGEST_NAME = 26;

  private static final List<String> SITE_FIELDS =
      List.of(
          "labels", "type", "X", "Y", "Z", "theta", "radius", "sph_theta", "sph_phi", "sph_radius");

  /** EEGLAB's usual head, in millimetres. */
  private static final double HEAD_RADIUS = 85;

  private final FileChannel file;
  private final ByteBuffer block;
  private final long end;
  private long position;

  SetWriter(Path path, String name, Header header) throws IOException {
    int channels = header.channels().size();
    Map<String, byte[]> fields = fields(name, header);
    long sampleBytes = Mat5.singlesBytes(header.samples() * channels);
    long otherBytes = fields.values().stream().mapToLong(value -> value.length + 256).sum();
    boolean inside = sampleBytes + otherBytes <= Mat5.MAX_VARIABLE_BYTES;
    fields.put("datfile", Mat5.text(inside ? "" : name + ".fdt"));
    fields.put(
        "data",
        inside ? Mat5.singlesHead(channels, (int) header.samples()) : Mat5.text(name + ".fdt"));
    byte[] head =
        Mat5.join(
            List.of(
                Mat5.fileHeader(),
                Mat5.structsHead(
                    "EEG",
                    List.copyOf(fields.keySet()),
                    1,
                    List.copyOf(fields.values()),
                    inside ? sampleBytes : 0)));
    Files.write(path, head);
    position = inside ? head.length : 0;
    end = inside ? position + sampleBytes : 4 * header.samples() * channels;
    block = Output.buffer(4 * (BLOCK_VALUES + channels));
    file =
        inside
            ? FileChannel.open(path, StandardOpenOption.WRITE)
            : Output.create(path.resolveSibling(name + ".fdt"));
  }

  private static Map<String, byte[]> fields(String name, Header header) {
    Map<String, byte[]> fields = new LinkedHashMap<>();
    fields.put("setname", Mat5.text(name));
    fields.put("filename", Mat5.text(name + ".set"));
    Stream.of("filepath", "subject", "group", "condition", "comments", "history")
        .forEach(field -> fields.put(field, Mat5.text("")));
    Stream.of(
            "session",
            "times",
            "icaact",
            "icawinv",
            "icasphere",
            "icaweights",
            "icachansind",
            "urchanlocs",
            "urevent",
            "epoch",
            "reject",
            "stats",
            "etc")
        .forEach(field -> fields.put(field, Mat5.EMPTY));
    fields.put("nbchan", Mat5.number(header.channels().size()));
    fields.put("trials", Mat5.number(1));
    fields.put("pnts", Mat5.number((double) header.samples()));
    fields.put("srate", Mat5.number(header.rateHz()));
    fields.put("xmin", Mat5.number(0));
    fields.put("xmax", Mat5.number((header.samples() - 1) / header.rateHz()));
    fields.put("ref", Mat5.text(Notes.reference(header)));
    fields.put(
        "chanlocs",
        Mat5.structs(SITE_FIELDS, header.channels().stream().flatMap(SetWriter::site).toList()));
    fields.put("chaninfo", Mat5.structs(List.of("nosedir"), List.of(Mat5.text("+X"))));
    fields.put("event", events(header));
    Ica ica = header.ica();
    if (ica != null) {
      fields.put("icaweights", Mat5.matrix(ica.weights()));
      fields.put("icasphere", Mat5.matrix(ica.sphere()));
      fields.put("icawinv", mixing(ica));
      fields.put(
          "icachansind",
          Mat5.numbers(
              1,
              ica.channels().size(),
              ica.channels().stream().mapToDouble(row -> row + 1).toArray()));
    }
    return fields;
  }

  /** EEGLAB's x is the nose and its y the left ear. */
  private static Stream<byte[]> site(Channel channel) {
    Stream<byte[]> names = Stream.of(Mat5.text(channel.label()), Mat5.text(Notes.type(channel)));
    Position p = channel.position();
    if (p == null) {
      return Stream.concat(names, Collections.nCopies(SITE_FIELDS.size() - 2, Mat5.EMPTY).stream());
    }
    double theta = Math.toDegrees(StrictMath.atan2(p.x(), p.y()));
    double elevation = Math.toDegrees(StrictMath.atan2(p.z(), StrictMath.hypot(p.x(), p.y())));
    double[] place = {
      HEAD_RADIUS * p.y(),
      -HEAD_RADIUS * p.x(),
      HEAD_RADIUS * p.z(),
      theta,
      0.5 - elevation / 180,
      -theta,
      elevation,
      HEAD_RADIUS
    };
    return Stream.concat(names, Arrays.stream(place).mapToObj(Mat5::number));
  }

  /** Latencies count stored samples from 1, so an event inside a gap moves to its end. */
  private static byte[] events(Header header) {
    double rateHz = header.rateHz();

    List<Event> inSamples = new ArrayList<>();
    header
        .gaps()
        .forEach(
            gap ->
                inSamples.add(new Event(gap.sample() + 0.5, gap.seconds() * rateHz, "boundary")));
    for (Event event : Notes.inStoredSamples(header)) {
      inSamples.add(
          new Event(event.onset() + 1, event.duration(), event.label(), "", event.columns()));
    }
    inSamples.sort(Comparator.comparingDouble(Event::onset));
    List<String> columns = Notes.columns(inSamples);
    List<String> fields = new ArrayList<>(List.of("type", "latency", "duration"));
    columns.forEach(column -> fields.add(fieldName(column, fields)));
    List<byte[]> values = new ArrayList<>();
    for (Event event : inSamples) {
      values.addAll(
          List.of(
              Mat5.text(event.label()), Mat5.number(event.onset()), Mat5.number(event.duration())));
      columns.forEach(column -> values.add(value(event.columns().getOrDefault(column, ""))));
    }
    return Mat5.structs(fields, values);
  }

  /** A name that MATLAB takes and that is not among the others. */
  private static String fieldName(String column, List<String> taken) {
    String plain = column.replaceAll("\\W", "_").replaceFirst("^(?![A-Za-z])", "x");
    // EEGLAB would take these for its own links to other structs.
    String stem =
        plain.matches("urevent|epoch")
            ? "event_" + plain
            : plain.substring(0, Math.min(plain.length(), LONGEST_NAME));
    String name = stem;
    for (int number = 2; taken.contains(name); number++) {
      name = stem + "_" + number;
    }
    return name;
  }

  private static byte[] value(String cell) {
    if (cell.isEmpty() || cell.equals("n/a")) {
      return Mat5.EMPTY;
    }
    return cell.matches("-?(?:0|[1-9]\\d{0,14})(?:\\.\\d+)?")
        ? Mat5.number(Double.parseDouble(cell))
        : Mat5.text(cell);
  }

  private static byte[] mixing(Ica ica) {
    DMatrixRMaj unmixing =
        CommonOps_DDRM.mult(new DMatrixRMaj(ica.weights()), new DMatrixRMaj(ica.sphere()), null);
    DMatrixRMaj mixing = new DMatrixRMaj(unmixing.numCols, unmixing.numRows);
    CommonOps_DDRM.pinv(unmixing, mixing);
    return Mat5.matrix(mixing.get2DData());
  }

  @Override
  public void write(float[][] rows, int count) throws IOException {
    for (int sample = 0; sample < count; sample++) {
      for (float[] row : rows) {
        block.putFloat(row[sample]);
      }
      if (block.position() >= 4 * BLOCK_VALUES) {
        position = Output.write(file, position, block.flip());
        block.clear();
      }
    }
  }

  @Override
  public List<String> finish() throws IOException {
    position = Output.write(file, position, block.flip());
    Output.write(file, position, Output.buffer((int) (end - position)));
    file.close();
    return List.of();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
