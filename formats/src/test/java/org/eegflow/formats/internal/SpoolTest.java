package org.eegflow.formats.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SpoolTest {
  @Test
  void bytesComeBackFromMemoryAndFromDiskAlsoInBlocksThatWereUsedBefore() throws IOException {
    for (int seed = 1; seed <= 2; seed++) {
      Random random = new Random(seed);
      byte[] all = new byte[34 << 20];
      random.nextBytes(all);
      try (Spool spool = new Spool()) {
        for (int at = 0; at < all.length; at = (int) spool.size()) {
          spool.append(
              ByteBuffer.wrap(all, at, Math.min(all.length - at, random.nextInt(700_000))));
        }
        for (int at = random.nextInt(99); at < all.length; at += 500_001) {
          byte[] part = new byte[Math.min(all.length - at, 600_000)];
          spool.read(at, ByteBuffer.wrap(part));
          assertThat(Arrays.mismatch(part, Arrays.copyOfRange(all, at, at + part.length)))
              .isEqualTo(-1);
        }
      }
    }
  }

  @Test
  void aClosedSpoolNeverShowsAnothersBytes() throws IOException {
    Spool closed = new Spool();
    closed.append(ByteBuffer.allocate(8));
    closed.close();
    assertThatThrownBy(() -> closed.read(0, ByteBuffer.allocate(8)))
        .isInstanceOf(ClosedChannelException.class);
  }
}
