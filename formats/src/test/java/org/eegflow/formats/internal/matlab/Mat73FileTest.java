package org.eegflow.formats.internal.matlab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.checksum.ChecksumUtils;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Random;
import org.eegflow.dsp.SharedData;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.Opened;
import org.eegflow.formats.ReaderContract;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class Mat73FileTest extends ReaderContract {
  private static final int USER_BLOCK_BYTES = 512;

  @Override
  protected Path write(Path folder) throws IOException {
    Path file = folder.resolve("a.mat");
    try (WritableHdfFile hdf = HdfFile.write(file)) {
      var struct = hdf.putGroup("eegStruct");
      struct.putAttribute("MATLAB_class", "struct");
      struct.putDataset("Data", expected()).putAttribute("MATLAB_class", "single");
      struct
          .putDataset("Labels", new short[][] {{'F', 'C', 'P'}, {'z', 'z', 'z'}})
          .putAttribute("MATLAB_class", "char");
      struct.putAttribute("Patient", PATIENT);
    }
    // MATLAB puts its header before the HDF5 superblock, whose base address and checksum follow
    // suit.
    ByteBuffer hdf = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
    hdf.putLong(12, USER_BLOCK_BYTES)
        .putInt(44, ChecksumUtils.checksum(Arrays.copyOf(hdf.array(), 44)));
    Files.write(file, Arrays.copyOf("MATLAB 7.3 MAT-file".getBytes(UTF_8), USER_BLOCK_BYTES));
    return Files.write(file, hdf.array(), StandardOpenOption.APPEND);
  }

  /** jHDF writes neither chunks nor references, so these need a file from another writer. */
  @Test
  void damagedChunksAndReferencesGiveAResultOrARefusal(@TempDir Path folder) throws IOException {
    byte[] whole = Files.readAllBytes(SharedData.path("recordings/mat/made_eegstruct_v73.mat"));
    Random random = new Random(3);
    int refused = 0;
    for (int attempt = 0; attempt < 60; attempt++) {
      byte[] bytes = whole.clone();
      for (int hits = 0; hits < 6; hits++) {
        bytes[
                USER_BLOCK_BYTES
                    + random.nextInt(hits == 0 ? bytes.length - USER_BLOCK_BYTES : 12_000)] =
            (byte) random.nextInt();
      }
      Path file = Files.write(folder.resolve(attempt + ".mat"), bytes);
      try {
        assertThat(Opened.of(file).header().samples()).isNotNegative();
      } catch (FormatException refusal) {
        assertThat(refusal).hasMessageContaining(file.toString());
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }
}
