package org.eegflow.formats.internal;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.SampleReader;

/**
 * Samples that lie as one plain matrix in a file or a {@link Spool}.
 *
 * @param interleaved whether the channel varies fastest; otherwise whole channels follow each other
 */
public record StoredMatrix(
    Source source,
    NumberType type,
    ByteOrder order,
    int channels,
    long samples,
    boolean interleaved) {
  private static final int BLOCK_BYTES = 1 << 17;

  /** Bytes that can be read from any position, by several threads at once. */
  public interface Source {
    /** Fills what remains of the buffer. */
    void read(long position, ByteBuffer into) throws IOException;

    /** The same bytes, counted from a later position. */
    default Source from(long start) {
      return (position, into) -> read(start + position, into);
    }

    static Source of(FileChannel file) {
      return (position, into) -> {
        long start = position - into.position();
        while (into.hasRemaining()) {
          if (file.read(into, start + into.position()) < 0) {
            throw new EOFException("the file ends early; copy it again");
          }
        }
      };
    }
  }

  /** This matrix as a recording with one row for each of the info's channels. */
  public Recording asRecording(RecordingInfo info) {
    return new Recording() {
      @Override
      public RecordingInfo info() {
        return info;
      }

      @Override
      public SampleReader read(int... wanted) {
        return reader(wanted);
      }
    };
  }

  /** Starts a pass over some channels. An infinite value counts as missing. */
  public SampleReader reader(int... wanted) {
    for (int channel : wanted) {
      require(channel >= 0 && channel < channels, "no channel %s among %s", channel, channels);
    }
    return new Pass(this, wanted.clone());
  }

  private static final class Pass implements SampleReader {
    private final StoredMatrix matrix;
    private final int[] wanted;
    private final int stride;
    private final int blockSamples;
    private final ByteBuffer bytes;
    private final float[] values;
    private long next;

    Pass(StoredMatrix matrix, int[] wanted) {
      this.matrix = matrix;
      this.wanted = wanted;
      stride = matrix.interleaved ? Math.max(1, matrix.channels) : 1;
      blockSamples = Math.max(1, BLOCK_BYTES / matrix.type.bytes() / stride);
      values = new float[blockSamples * stride];
      bytes = ByteBuffer.allocate(values.length * matrix.type.bytes()).order(matrix.order);
    }

    @Override
    public int read(float[][] rows, int count) throws IOException {
      int total = (int) Math.min(count, matrix.samples - next);
      for (int done = 0; done < total; ) {
        int length = Math.min(blockSamples, total - done);
        if (matrix.interleaved) {
          load(next * stride, length * stride);
        }
        for (int row = 0; row < wanted.length; row++) {
          if (!matrix.interleaved) {
            load(wanted[row] * matrix.samples + next, length);
          }
          pick(matrix.interleaved ? wanted[row] : 0, rows[row], done, length);
        }
        done += length;
        next += length;
      }
      return total;
    }

    private void load(long first, int count) throws IOException {
      NumberType type = matrix.type;
      matrix.source.read(first * type.bytes(), bytes.clear().limit(count * type.bytes()));
      bytes.flip();
      if (type == NumberType.FLOAT32) {
        bytes.asFloatBuffer().get(values, 0, count);
      } else {
        for (int i = 0; i < count; i++) {
          values[i] = (float) type.get(bytes, i);
        }
      }
    }

    private void pick(int first, float[] into, int offset, int count) {
      for (int i = 0; i < count; i++) {
        float value = values[first + i * stride];
        into[offset + i] = Float.isFinite(value) ? value : Float.NaN;
      }
    }
  }
}
