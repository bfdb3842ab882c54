package org.eegflow.formats.internal.neuroscan;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.SampleType;

/** Tells 16-bit from 32-bit Neuroscan samples, which no header field does reliably. */
final class NeuroscanWidth {
  private static final int PROBES = 16;
  private static final int PROBE_BYTES = 32 << 10;

  /** In 16-bit data, odd and even channels move about equally. */
  private static final double UNEVEN = 16;

  private NeuroscanWidth() {}

  /**
   * Goes by the stated sample count if that fills the room exactly. Otherwise by the words: read as
   * 16 bits, every second word of 32-bit data is a high half, which hardly moves.
   *
   * @param whole false if the file may be cut, for half of 32 bits fills the room of 16
   */
  static SampleType of(
      BinaryFile file,
      long start,
      long bytes,
      int channels,
      long stated,
      boolean whole,
      Warnings warnings)
      throws IOException {
    if (whole && stated > 0 && stated * channels * 2 == bytes) {
      return SampleType.INT16;
    }
    if (stated > 0 && stated * channels * 4 == bytes) {
      return SampleType.INT32;
    }
    int lag = 4 * channels; // the same channel at either width
    long[] movement = new long[2];
    for (int probe = 0; probe < PROBES; probe++) {
      // Anything past the stated samples may be junk.
      long room = stated > 0 ? Math.min(bytes, stated * channels * 2) : bytes;
      long from = room / PROBES * probe / 4 * 4;
      ByteBuffer words =
          file.bytes(start + from, Math.min(room - from, PROBE_BYTES + lag), "samples");
      for (int at = lag; at + 2 <= words.capacity(); at += 2) {
        // The cast undoes the wrap of a low half between 32767 and -32768.
        movement[at / 2 % 2] += Math.abs((short) (words.getShort(at) - words.getShort(at - lag)));
      }
    }
    boolean wide = (double) movement[0] > UNEVEN * (double) movement[1];
    boolean narrow = movement[1] > 0 && movement[0] <= 2 * movement[1];
    boolean confirmed = channels > 2 || (stated > 0 && stated * channels * 4 <= bytes);
    if (!narrow && !(wide && confirmed)) {
      warnings.add(
          "the header does not settle the sample width; "
              + (wide ? 32 : 16)
              + " bits fit best, so check the duration");
    }
    return wide ? SampleType.INT32 : SampleType.INT16;
  }
}
