package org.eegflow.formats.write;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.fif.FifRawFile;

/** A raw FIF file. Its stretches lie end to end, with MNE's two marks for a join at each gap. */
final class FifWriter implements SignalWriter {
  private final Header header;
  private final FifRawFile file;

  FifWriter(Path path, Header header) throws IOException {
    this.header = header;
    if (header.channels().isEmpty()) {
      throw new FormatException(path.getFileName(), "FIF needs a channel; name one");
    }
    List<Event> annotations = new ArrayList<>();
    for (Event event : Notes.inStoredSamples(header)) {
      annotations.add(
          new Event(
              event.onset() / header.rateHz(), event.duration() / header.rateHz(), event.label()));
    }
    for (Gap gap : header.gaps()) {
      annotations.add(new Event(gap.sample() / header.rateHz(), 0, "BAD boundary"));
      annotations.add(new Event(gap.sample() / header.rateHz(), 0, "EDGE boundary"));
    }
    annotations.sort(Comparator.comparingDouble(Event::onset));
    file = new FifRawFile(path, header, annotations, FifRawFile.PART_BYTES);
  }

  @Override
  public void write(float[][] rows, int count) throws IOException {
    file.write(rows, count);
  }

  @Override
  public List<String> finish() throws IOException {
    List<String> warnings = new ArrayList<>(file.finish());
    if (header.gaps().stream().anyMatch(gap -> gap.seconds() > 0)) {
      warnings.add(
          "FIF marks each gap but not its length, so its times count stored samples; recording.json and EDF keep the elapsed times");
    }
    return warnings;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
