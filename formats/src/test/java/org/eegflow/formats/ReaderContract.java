package org.eegflow.formats;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.formats.internal.FileNames;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What every reader must do. To cover a format, extend this and implement {@link #write}. */
public abstract class ReaderContract {
  public static final List<String> LABELS = List.of("Fz", "Cz", "Pz");
  public static final int RATE_HZ = 100;
  public static final int SAMPLES = 300;

  /** To plant in every field that a format has for a patient's name, id or birth date. */
  public static final String PATIENT = "Quixley";

  private static final ReadOptions OPTIONS = new ReadOptions(RATE_HZ);
  private static final long ALLOCATION_LIMIT_BYTES = 64L << 20;

  /**
   * Writes {@link #LABELS} at {@link #RATE_HZ} holding {@link #microvolts}; returns the file to
   * open.
   */
  protected abstract Path write(Path folder) throws IOException;

  /** For a format that stores no labels, those that its reader gives. */
  protected List<String> labels() {
    return LABELS;
  }

  /** Multiples of 3.125, which every format can store exactly. */
  public static double microvolts(int channel, int sample) {
    return 3.125 * steps(channel, sample);
  }

  public static int steps(int channel, int sample) {
    return (sample * (2 * channel + 3) + 100 * channel) % 401 - 200;
  }

  public static float[][] expected() {
    float[][] rows = new float[LABELS.size()][SAMPLES];
    for (int channel = 0; channel < rows.length; channel++) {
      for (int sample = 0; sample < SAMPLES; sample++) {
        rows[channel][sample] = (float) microvolts(channel, sample);
      }
    }
    return rows;
  }

  @Test
  void givesTheChannelsAndMicrovoltsThatWereWritten(@TempDir Path folder) throws IOException {
    Opened opened = Opened.of(write(folder), OPTIONS, 0);
    assertThat(opened.header().labels()).isEqualTo(labels());
    assertThat(opened.header().rateHz()).isEqualTo(RATE_HZ);
    assertThat(opened.header().samples()).isEqualTo(SAMPLES);
    assertThat(opened.header().channels())
        .allMatch(c -> c.type() == ChannelType.EEG && c.unit().equals("uV"));
    assertThat(opened.rows()).isDeepEqualTo(expected());
  }

  @Test
  void anyChunkingAndOrderOfChannelsGiveTheSameSamples(@TempDir Path folder) throws IOException {
    try (RecordingFile file = Recordings.open(write(folder), OPTIONS)) {
      for (int chunk : new int[] {1, 7, 100, 299, 1000}) {
        assertThat(Opened.read(file.recordings().get(0), chunk, 2, 0))
            .isDeepEqualTo(new float[][] {expected()[2], expected()[0]});
      }
    }
  }

  @Test
  void passesDoNotDisturbOneAnother(@TempDir Path folder) throws IOException {
    try (RecordingFile file = Recordings.open(write(folder), OPTIONS);
        SampleReader slow = file.recordings().get(0).read(1)) {
      float[][] row = new float[1][10];
      slow.read(row, 10);
      Opened.read(file.recordings().get(0), 64, 0, 1, 2);
      slow.read(row, 10);
      assertThat(row[0]).isEqualTo(Arrays.copyOfRange(expected()[1], 10, 20));
    }
  }

  @Test
  void theFileAndItsSidecarsAreAllThatIsNeeded(@TempDir Path folder, @TempDir Path other)
      throws IOException {
    Path file = write(folder);
    for (Path sidecar : Recordings.sidecars(file)) {
      Files.copy(sidecar, other.resolve(sidecar.getFileName()));
    }
    Opened copy = Opened.of(Files.copy(file, other.resolve(file.getFileName())), OPTIONS, 0);
    assertThat(copy.header()).isEqualTo(Opened.of(file, OPTIONS, 0).header());
    assertThat(copy.rows()).isDeepEqualTo(expected());
  }

  @Test
  void aWalkFindsItOnce(@TempDir Path folder) throws IOException {
    Path file = write(folder);
    assertThat(RecordingFinder.find(List.of(folder)).recordings())
        .extracting(RecordingFinder.Found::path)
        .containsExactly(file);
    assertThat(Recordings.count(file)).isEqualTo(1);
  }

  @Test
  void theFormatIsChosenByContent(@TempDir Path folder) throws IOException {
    Path file = write(folder);
    Path renamed = Files.move(file, file.resolveSibling(FileNames.stem(file) + ".rec"));
    assertThat(Opened.of(renamed, OPTIONS, 0).rows()).isDeepEqualTo(expected());
  }

  @Test
  void patientFieldsStayInTheFile(@TempDir Path folder) throws IOException {
    assertThat(Opened.of(write(folder), OPTIONS, 0).toString()).doesNotContainIgnoringCase(PATIENT);
  }

  @Property(tries = 150, seed = "3", shrinking = ShrinkingMode.OFF)
  void damageGivesAResultOrAClearRefusal(@ForAll long seed) throws IOException {
    Path folder = Files.createTempDirectory("eegflow-damage");
    try {
      Path file = write(folder);
      List<Path> parts = new ArrayList<>(Recordings.sidecars(file));
      parts.addAll(List.of(file, file));
      Random random = new Random(seed);
      Path victim = parts.get(random.nextInt(parts.size()));
      Files.write(victim, damaged(Files.readAllBytes(victim), random));
      long before = allocatedBytes();
      assertThat(outcome(file, folder)).doesNotContainIgnoringCase(PATIENT);
      assertThat(allocatedBytes() - before).isLessThan(ALLOCATION_LIMIT_BYTES);
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path path : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    }
  }

  private static String outcome(Path file, Path folder) throws IOException {
    try {
      Opened opened = Opened.of(file, OPTIONS, 0);
      assertThat(opened.header().timeline().stretches()).isNotEmpty();
      return opened.toString();
    } catch (FormatException refusal) {
      assertThat(refusal).hasMessageContaining(folder.toString());
      return refusal.toString();
    }
  }

  /** Cuts the file, or overwrites a few places, mostly near its ends, where structure lies. */
  private static byte[] damaged(byte[] bytes, Random random) {
    if (random.nextInt(4) == 0) {
      return Arrays.copyOf(bytes, random.nextInt(bytes.length));
    }
    byte[] fills = {0, -1, 0x7F, '9', '-', ' ', ',', '\n'};
    for (int hits = 1 + random.nextInt(8); hits > 0; hits--) {
      int reach = Math.min(bytes.length, new int[] {256, 1400, bytes.length}[random.nextInt(3)]);
      int at =
          random.nextInt(5) == 0 ? bytes.length - 1 - random.nextInt(reach) : random.nextInt(reach);
      byte fill =
          random.nextBoolean() ? fills[random.nextInt(fills.length)] : (byte) random.nextInt();
      Arrays.fill(bytes, at, Math.min(bytes.length, at + (1 << random.nextInt(4))), fill);
    }
    return bytes;
  }

  private static long allocatedBytes() {
    return ((ThreadMXBean) ManagementFactory.getThreadMXBean()).getCurrentThreadAllocatedBytes();
  }
}
