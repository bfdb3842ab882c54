package org.eegflow.formats.internal.fif;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.ReferenceState;

/** A FIF file being written: tags, and the block that describes a measurement. */
final class FifOutput implements Closeable {
  private static final int VERSION = 0x10003;

  /** MNE's usual head. */
  private static final double HEAD_METRES = 0.095;

  private static final int LANDMARK = 1;
  private static final int ELECTRODE = 3;

  /** The left ear, the nose and the right ear, which MNE numbers from 1. */
  private static final List<Position> LANDMARKS =
      List.of(new Position(-1, 0, 0), new Position(0, 1, 0), new Position(1, 0, 0));

  private final DataOutputStream out;
  private long size;

  /** Starts the file and its measurement. */
  FifOutput(Path file, Header header) throws IOException {
    out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file), 1 << 16));
    tag(Fif.FILE_ID, Fif.ID_STRUCT, ints(VERSION, 0, 0, 0, Integer.MAX_VALUE));
    tag(Fif.DIRECTORY_POINTER, -1);
    start(Fif.MEASUREMENT);
    describe(header);
  }

  /** Whether FIF's 32-bit seconds reach a header's start, if it has one. */
  static boolean holdsStart(Header header) {
    LocalDateTime start = header.startTime();
    return start == null || Math.abs(start.toEpochSecond(ZoneOffset.UTC)) < Integer.MAX_VALUE;
  }

  long size() {
    return size;
  }

  void start(int block) throws IOException {
    tag(Fif.BLOCK_START, block);
  }

  void end(int block) throws IOException {
    tag(Fif.BLOCK_END, block);
  }

  void tag(int kind, int... values) throws IOException {
    tag(kind, Fif.INT32, ints(values));
  }

  void tag(int kind, int type, ByteBuffer data) throws IOException {
    head(kind, type, data.capacity());
    byte[] bytes = new byte[data.capacity()];
    data.duplicate().clear().get(bytes);
    write(bytes, bytes.length);
  }

  /** Latin-1 is the format's own; MNE writes other text as UTF-8, too. */
  void text(int kind, String text) throws IOException {
    tag(
        kind,
        Fif.STRING,
        ByteBuffer.wrap(
            text.getBytes(ISO_8859_1.newEncoder().canEncode(text) ? ISO_8859_1 : UTF_8)));
  }

  void texts(int kind, Stream<String> texts) throws IOException {
    text(kind, texts.map(text -> text.replace(":", Fif.COLON)).collect(joining(":")));
  }

  /** Starts a tag whose data the caller then writes. */
  void head(int kind, int type, int bytes) throws IOException {
    write(
        ints(kind, type, bytes, kind == Fif.NOTHING ? Fif.LAST : Fif.FOLLOWS).array(),
        Fif.TAG_BYTES);
  }

  void write(byte[] data, int length) throws IOException {
    out.write(data, 0, length);
    size += length;
  }

  /** Ends the measurement and the file. */
  void finish() throws IOException {
    end(Fif.MEASUREMENT);
    head(Fif.NOTHING, 0, 0);
    out.close();
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  static ByteBuffer ints(int... values) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * values.length);
    bytes.asIntBuffer().put(values);
    return bytes;
  }

  private void describe(Header header) throws IOException {
    List<Channel> channels = header.channels();
    start(Fif.INFO);
    points(channels);
    List<String> bad = channels.stream().filter(header::isBad).map(Channel::label).toList();
    if (!bad.isEmpty()) {
      start(Fif.BAD_CHANNELS);
      texts(Fif.NAMES, bad.stream());
      end(Fif.BAD_CHANNELS);
    }
    LocalDateTime start = header.startTime();
    if (start != null && holdsStart(header)) {
      tag(
          Fif.DATE,
          (int) start.toEpochSecond(ZoneOffset.UTC),
          start.get(ChronoField.MICRO_OF_SECOND));
    }
    tag(Fif.CHANNEL_COUNT, channels.size());
    tag(Fif.RATE, Fif.FLOAT32, ByteBuffer.allocate(4).putFloat((float) header.rateHz()));
    if (!Double.isNaN(header.mainsHz())) {
      tag(Fif.MAINS, Fif.FLOAT32, ByteBuffer.allocate(4).putFloat((float) header.mainsHz()));
    }
    if (!header.reference().equals(ReferenceState.COMMON)) {
      tag(Fif.OWN_REFERENCE, 1);
    }
    boolean fit =
        header.labels().stream()
            .allMatch(label -> label.matches("[ -~]{1," + (Fif.NAME_BYTES - 1) + "}"));
    for (int i = 0; i < channels.size(); i++) {
      channel(i + 1, channels.get(i), fit ? channels.get(i).label() : "#" + (i + 1));
    }
    for (int i = 0; !fit && i < channels.size(); i++) {
      start(Fif.CHANNEL_INFO);
      text(Fif.LONG_NAME, channels.get(i).label());
      end(Fif.CHANNEL_INFO);
    }
    end(Fif.INFO);
  }

  /** Samples stay in microvolts, and the calibration makes them volts. */
  private void channel(int number, Channel channel, String name) throws IOException {
    boolean voltage =
        channel.unit().equals(Channel.MICROVOLTS) && channel.type() != ChannelType.TRIGGER;
    ByteBuffer bytes = ByteBuffer.allocate(Fif.CHANNEL_BYTES);
    bytes.putInt(number).putInt(number).putInt(requireNonNull(Fif.KINDS.get(channel.type())));
    bytes
        .putFloat(1)
        .putFloat(voltage ? 1e-6f : 1)
        .putInt(channel.type() == ChannelType.EEG ? 1 : 0);
    if (channel.position() != null) {
      put(channel.position(), bytes);
    }
    bytes.putInt(72, voltage ? Fif.VOLTS : -1).put(80, name.getBytes(ISO_8859_1));
    tag(Fif.CHANNEL, Fif.CHANNEL_STRUCT, bytes);
  }

  /** MNE draws a head only from a list of points. */
  private void points(List<Channel> channels) throws IOException {
    List<Position> electrodes =
        channels.stream()
            .filter(c -> c.type() == ChannelType.EEG)
            .flatMap(c -> Stream.ofNullable(c.position()))
            .toList();
    if (electrodes.isEmpty()) {
      return;
    }
    start(Fif.POINTS);
    for (int kind : new int[] {LANDMARK, ELECTRODE}) {
      List<Position> points = kind == LANDMARK ? LANDMARKS : electrodes;
      for (int i = 0; i < points.size(); i++) {
        tag(
            Fif.POINT,
            Fif.POINT_STRUCT,
            put(points.get(i), ByteBuffer.allocate(20).putInt(kind).putInt(i + 1)));
      }
    }
    end(Fif.POINTS);
  }

  private static ByteBuffer put(Position at, ByteBuffer bytes) {
    return bytes
        .putFloat((float) (HEAD_METRES * at.x()))
        .putFloat((float) (HEAD_METRES * at.y()))
        .putFloat((float) (HEAD_METRES * at.z()));
  }
}
