package org.eegflow.formats.internal.matlab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.eegflow.formats.internal.matlab.MatBytes.doubles;
import static org.eegflow.formats.internal.matlab.MatBytes.number;
import static org.eegflow.formats.internal.matlab.MatBytes.structs;
import static org.eegflow.formats.internal.matlab.MatBytes.text;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.ReferenceState;
import org.eegflow.formats.Opened;
import org.eegflow.formats.ReaderContract;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EeglabSetTest extends ReaderContract {
  @Override
  protected Path write(Path folder) throws IOException {
    return write(folder, text(""));
  }

  private static Path write(Path folder, byte[] icaWeights) throws IOException {
    ByteBuffer floats = ByteBuffer.allocate(12 * SAMPLES).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.range(0, 3 * SAMPLES).forEach(i -> floats.putFloat((float) microvolts(i % 3, i / 3)));
    Files.write(folder.resolve("a.fdt"), floats.array());
    byte[] set =
        structs(
            "EEG",
            "nbchan pnts trials srate data chanlocs event ref icaweights icasphere icachansind subject comments",
            number(3),
            number(SAMPLES),
            number(1),
            number(RATE_HZ),
            text(PATIENT + ".fdt"),
            structs(
                "",
                "labels theta radius",
                text("Fz"),
                number(90),
                number(0.5),
                text("Cz"),
                number(0),
                number(0),
                text("Pz"),
                text(""),
                text("")),
            structs(
                "",
                "type latency duration",
                text("boundary"),
                number(100.5),
                number(50),
                number(7),
                number(201.25),
                number(10)),
            text("averef"),
            icaWeights,
            doubles("", 2, 2, 1, 2, 3, 4),
            doubles("", 1, 2, 1, 3),
            text(PATIENT),
            text(PATIENT));
    return Files.write(folder.resolve("a.set"), MatBytes.file(set));
  }

  @Test
  void boundariesAreGapsAndLaterEventsKeepTheirTime(@TempDir Path folder) throws IOException {
    Header header = Opened.of(write(folder)).header();
    assertThat(header.gaps()).containsExactly(new Gap(100, 0.5));
    assertThat(header.events()).containsExactly(new Event(2.5025, 0.1, "7"));
  }

  @Test
  void positionsReferenceAndIcaAreRead(@TempDir Path folder) throws IOException {
    Header header = Opened.of(write(folder, doubles("", 1, 2, 1, 2))).header();
    assertThat(header.channels().get(0).position().x()).isCloseTo(1, within(1e-12));
    assertThat(header.reference()).isEqualTo(ReferenceState.AVERAGE);
    assertThat(header.ica().sphere()).isDeepEqualTo(new double[][] {{1, 3}, {2, 4}});
    assertThat(header.ica().channels()).containsExactly(0, 2);
  }

  @Test
  void aShortOrMissingFdtIsRefused(@TempDir Path folder) throws IOException {
    Path file = write(folder);
    Files.write(folder.resolve("a.fdt"), new byte[8]);
    assertThatThrownBy(() -> Opened.of(file)).hasMessageContaining("needs 3600 bytes");
    Files.delete(folder.resolve("a.fdt"));
    assertThatThrownBy(() -> Opened.of(file)).hasMessageContaining("put a.fdt beside it");
  }
}
