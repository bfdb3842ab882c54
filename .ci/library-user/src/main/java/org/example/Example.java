package org.example;

import java.util.Arrays;
import org.eegflow.dsp.filter.Butterworth;
import java.io.IOException;
import java.nio.file.Path;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.Recordings;
import org.eegflow.schemas.SampleBytes;
import org.eegflow.formats.SampleReader;
import org.eegflow.dsp.signal.Header;

/** Reads a recording's first channel, high-passes it, and packs it as it would travel. */
public final class Example {
  private Example() {}

  public static void main(String[] args) throws IOException {
    try (RecordingFile file = Recordings.open(Path.of(args[0]), ReadOptions.NONE)) {
      Recording recording = file.recordings().get(0);
      Header header = recording.info().header();
      float[][] rows = new float[1][(int) header.samples()];
      try (SampleReader reader = recording.read(0)) {
        reader.read(rows, rows[0].length);
      }
      double[] signal = new double[rows[0].length];
      Arrays.setAll(signal, i -> rows[0][i] + 1000);
      Butterworth.highpass(4, 0.5, header.rateHz()).filtfilt(signal);
      long mean = Math.round(Arrays.stream(signal).average().orElseThrow());
      int bytes = SampleBytes.pack(rows, 0, 10).remaining();
      System.out.println(header.labels().get(0) + " mean " + mean + " bytes " + bytes);
    }
  }
}
