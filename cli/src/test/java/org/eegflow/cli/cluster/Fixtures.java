package org.eegflow.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.Header;
import org.eegflow.export.ResultsFolder;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.RecordingFinder;
import org.eegflow.formats.Recordings;
import org.eegflow.formats.SampleReader;
import org.eegflow.formats.write.ExportFormat;
import org.eegflow.formats.write.SignalWriter;
import org.eegflow.ingestion.Ingestion;
import org.eegflow.pipeline.StepHarness;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.job.Sha256;
import org.eegflow.pipeline.job.Submission;
import org.eegflow.pipeline.job.Submissions;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.Recipes;
import org.eegflow.pipeline.run.DirectRunner;
import org.eegflow.pipeline.run.RunListener;
import org.eegflow.pipeline.run.Runner;

/** Recordings made by program, and what a direct run makes of them. */
public final class Fixtures {
  private Fixtures() {}

  public static Header header(int channels, double rateHz, int seconds) {
    return StepHarness.header(
        rateHz,
        Math.round(rateHz * seconds),
        IntStream.rangeClosed(1, channels).mapToObj(i -> "E" + i).toArray(String[]::new));
  }

  /** Writes seeded noise as EDF. */
  public static Path edf(Path folder, String name, Header header) throws IOException {
    float[][] rows =
        StepHarness.noise(header.channels().size(), (int) header.samples(), name.hashCode());
    try (SignalWriter writer =
        ExportFormat.EDF.open(Files.createDirectories(folder), name, header)) {
      writer.write(rows, rows[0].length);
      writer.finish();
    }
    return folder.resolve(name + ".edf");
  }

  /** Writes 30 s of seeded noise as an MFF folder of three channels, whose gains are 2. */
  public static Path mff(Path folder, String name) throws IOException {
    Path mff = Files.createDirectories(folder.resolve(name + ".mff"));
    int samples = 30 * 200;
    ByteBuffer block = ByteBuffer.allocate(40 + 12 * samples).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.of(1, 40, 12 * samples, 3, 0, 4 * samples, 8 * samples).forEach(block::putInt);
    IntStream.range(0, 3).forEach(channel -> block.putInt(200 << 8 | 32));
    Stream.of(StepHarness.noise(3, samples, name.hashCode())).forEach(block.asFloatBuffer()::put);
    Files.write(mff.resolve("signal1.bin"), block.array());
    Files.writeString(
        mff.resolve("info.xml"), "<i><recordTime>2021-03-09T10:20:30Z</recordTime></i>");
    Files.writeString(mff.resolve("epochs.xml"), "<epochs/>");
    Files.writeString(mff.resolve("sensorLayout.xml"), "<sensorLayout/>");
    Files.writeString(
        mff.resolve("info1.xml"),
        "<i><calibrations><calibration><type>GCAL</type><channels><ch n='1'>2</ch><ch n='2'>2</ch><ch n='3'>2</ch></channels></calibration></calibrations></i>");
    return mff;
  }

  public static float[][] samples(Path file) throws IOException {
    try (RecordingFile opened = Recordings.open(file, ReadOptions.NONE)) {
      Recording recording = opened.recordings().get(0);
      Header header = recording.info().header();
      float[][] rows = new float[header.channels().size()][(int) header.samples()];
      try (SampleReader reader = recording.read(IntStream.range(0, rows.length).toArray())) {
        reader.read(rows, rows[0].length);
      }
      return rows;
    }
  }

  public static Recipe recipe(String yaml) {
    return Recipes.parse("test", yaml, List.of());
  }

  public static Submission submission(Path file, Recipe recipe) {
    Submissions all =
        new Submissions(
            RecordingFinder.find(List.of(file)).recordings(), recipe, "tester", Double.NaN);
    return all.submission(all.entries().get(0));
  }

  /** Runs a file with no broker, and gives the hashes of its results. */
  public static Map<String, String> direct(Path file, Recipe recipe, Path out) throws Exception {
    RunListener listener =
        new RunListener() {
          @Override
          public void progress(Job job, double share) {}

          @Override
          public void audit(Job job, AuditEvent event) {}

          @Override
          public void ended(Job job, Outcome outcome) {}
        };
    try (Runner runner =
        new DirectRunner(new Ingestion(), ResultsFolder.forRun(out, Set.of()), listener)) {
      runner.submit(submission(file, recipe));
      runner.awaitAll();
    }
    return hashes(out);
  }

  /**
   * The hashes of a folder's data files. Logs and reports hold the time of day, so they are left
   * out.
   */
  public static Map<String, String> hashes(Path folder) throws IOException {
    Map<String, String> hashes = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file :
          files.filter(path -> path.toString().matches(".*\\.(png|npy|csv|edf)")).toList()) {
        hashes.put(folder.relativize(file).toString(), Sha256.of(file));
      }
    }
    assertThat(hashes).as("data files in " + folder).isNotEmpty();
    return hashes;
  }
}
