package org.eegflow.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.eegflow.dsp.signal.Header;

/** Everything that a file gives, read into memory. */
public record Opened(
    String format, RecordingInfo info, float[][] rows, List<String> warnings, boolean unfinished) {

  public static Opened of(Path file) throws IOException {
    return of(file, ReadOptions.NONE, 0);
  }

  public static Opened of(Path file, ReadOptions options, int index) throws IOException {
    try (RecordingFile opened = Recordings.open(file, options)) {
      Recording recording = opened.recordings().get(index);
      float[][] rows = new float[recording.info().channels().size()][];
      for (int channel = 0; channel < rows.length; channel++) {
        rows[channel] = read(recording, 5000, channel)[0];
      }
      return new Opened(
          opened.format(),
          recording.info(),
          rows,
          opened.warnings(),
          opened.unfinished().isPresent());
    }
  }

  /** One pass in chunks, which must give just as many samples as the info promises. */
  public static float[][] read(Recording recording, int chunk, int... channels) throws IOException {
    int samples = Math.toIntExact(recording.info().channels().get(channels[0]).samples());
    float[][] rows = new float[channels.length][samples];
    float[][] part = new float[channels.length][chunk];
    try (SampleReader reader = recording.read(channels)) {
      for (int done = 0; done < samples; done += chunk) {
        int count = Math.min(chunk, samples - done);
        assertThat(reader.read(part, chunk)).isEqualTo(count);
        for (int row = 0; row < rows.length; row++) {
          System.arraycopy(part[row], 0, rows[row], done, count);
        }
      }
      assertThat(reader.read(part, chunk)).isZero();
    }
    return rows;
  }

  public Header header() {
    return info.header();
  }

  public String warned() {
    return String.join("\n", warnings);
  }
}
