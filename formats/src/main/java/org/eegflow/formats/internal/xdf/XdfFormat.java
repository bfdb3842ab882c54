package org.eegflow.formats.internal.xdf;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.eegflow.dsp.signal.Event;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.internal.FileStart;
import org.eegflow.formats.internal.Format;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.Units;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.StoredRecording;
import org.eegflow.formats.internal.channels.Clues;

/** Lab Streaming Layer's XDF. Each stream of numbers that has a rate and samples is a recording. */
public final class XdfFormat implements Format {
  static final String SIGNATURE = "XDF:";

  @Override
  public String name() {
    return "XDF";
  }

  @Override
  public Set<String> extensions() {
    return Set.of("xdf");
  }

  @Override
  public boolean matches(FileStart start) {
    return start.startsWith(SIGNATURE);
  }

  @Override
  public int count(Path file) throws IOException {
    try (BinaryFile binary = new BinaryFile(file)) {
      return (int)
          XdfIndex.streams(binary, new Warnings()).stream().filter(XdfStream::isSignal).count();
    }
  }

  @Override
  public RecordingFile open(Path file, ReadOptions options) throws IOException {
    return BinaryFile.parse(file, XdfFormat::parse);
  }

  private static RecordingFile parse(BinaryFile file) throws IOException {
    Warnings warnings = new Warnings();
    List<XdfStream> streams = XdfIndex.streams(file, warnings);
    List<Event> markers = XdfTimes.markers(file, streams);
    List<Recording> recordings = new ArrayList<>();
    for (XdfStream stream : streams) {
      if (stream.isSignal()) {
        recordings.add(recording(file, stream, markers, warnings));
      } else if (!stream.isMarkers() && !stream.chunks.isEmpty()) {
        warnings.addFor(stream.name, "streams of several numbers with no rate are left out");
      }
    }
    if (recordings.isEmpty()) {
      throw new FormatException(
          file.path(),
          "has no stream with a sampling rate and samples, or is truncated before them; check what was recorded");
    }
    return warnings.finish("XDF", recordings, file);
  }

  private static Recording recording(
      BinaryFile file, XdfStream stream, List<Event> markers, Warnings warnings)
      throws IOException {
    InfoBuilder info = new InfoBuilder(file.path());
    List<Clues> channels = stream.clues(warnings);
    long samples = stream.samples();
    for (Clues channel : channels) {
      info.channel(channel, samples);
    }
    XdfTimes.read(file, stream, markers, info, warnings);
    double[] gains =
        channels.stream().mapToDouble(channel -> Units.scale(channel.unit())).toArray();
    return new StoredRecording(
        info.build(stream.name, requireNonNull(stream.type).isFloat()),
        (wanted, length) -> new XdfReader(file, stream, gains, wanted));
  }
}
