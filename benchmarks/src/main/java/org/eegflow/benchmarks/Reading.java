package org.eegflow.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.Recordings;
import org.eegflow.formats.SampleReader;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Opens a file and reads all its samples into memory. */
@State(Scope.Thread)
public class Reading {
  @Param("recording.edf")
  public String file = "";

  @Benchmark
  public float[][] read() throws IOException {
    try (RecordingFile opened = Recordings.open(Path.of(file), new ReadOptions(200))) {
      Recording recording = opened.recordings().get(0);
      Header header = recording.info().header();
      int samples = Math.toIntExact(header.samples());
      float[][] rows = new float[header.channels().size()][samples];
      try (SampleReader reader = recording.read(IntStream.range(0, rows.length).toArray())) {
        if (reader.read(rows, samples) != samples) {
          throw new IOException(file + " ended early");
        }
      }
      return rows;
    }
  }
}
