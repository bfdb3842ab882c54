package org.eegflow.formats.internal.matlab;

import static org.eegflow.dsp.internal.Checks.require;

import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.filter.PipelineFilterWithData;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.InflaterInputStream;
import org.eegflow.formats.internal.StoredMatrix;

/**
 * The bytes of a chunked HDF5 array, unpacked as they are asked for. The filters are undone here,
 * since jHDF puts no bound on what a chunk unpacks to.
 */
final class Chunks implements StoredMatrix.Source {
  private static final int MAX_CHUNK_BYTES = 32 << 20;
  private static final int CACHED_BYTES = 32 << 20;
  private static final int DEFLATE = 1;
  private static final int SHUFFLE = 2;
  private static final int CHECKSUM = 3;

  private final Path file;
  private final ChunkedDataset dataset;
  private final int[] sizes;
  private final int[] chunkSizes;
  private final int valueBytes;
  private final int chunkBytes;
  private final Map<Long, byte[]> cache = new LinkedHashMap<>(16, 0.75f, true);

  Chunks(Path file, ChunkedDataset dataset) throws IOException {
    this.file = file;
    this.dataset = dataset;
    sizes = dataset.getDimensions();
    chunkSizes = dataset.getChunkDimensions();
    valueBytes = dataset.getDataType().getSize();
    long bytes = Arrays.stream(chunkSizes).asLongStream().reduce(valueBytes, Math::multiplyExact);
    require(
        bytes > 0 && bytes <= MAX_CHUNK_BYTES,
        "it is packed in chunks of %s bytes, and the limit is 32 MiB",
        bytes);
    chunkBytes = (int) bytes;
    if (dataset.getSizeInBytes() > 0) {
      // An array that claims more than it holds lacks its last chunk.
      read(dataset.getSizeInBytes() - valueBytes, ByteBuffer.allocate(valueBytes));
    }
  }

  @Override
  public synchronized void read(long position, ByteBuffer into) throws IOException {
    int[] corner = new int[sizes.length];
    int last = sizes.length - 1;
    for (long next = position / valueBytes; into.hasRemaining(); ) {
      long rest = next;
      long key = 0;
      int inside = 0;
      int stride = 1;
      for (int axis = last; axis >= 0; axis--) {
        int index = (int) (rest % sizes[axis]);
        rest /= sizes[axis];
        corner[axis] = index - index % chunkSizes[axis];
        key = key * sizes[axis] + corner[axis];
        inside += (index - corner[axis]) * stride;
        stride *= chunkSizes[axis];
      }
      int run = Math.min(chunkSizes[last], sizes[last] - corner[last]) - inside % chunkSizes[last];
      int bytes = Math.min(into.remaining(), run * valueBytes);
      into.put(chunk(key, corner), inside * valueBytes, bytes);
      next += run;
    }
  }

  private byte[] chunk(long key, int[] corner) throws IOException {
    byte[] chunk = cache.get(key);
    if (chunk == null) {
      if ((long) cache.size() * chunkBytes >= CACHED_BYTES) {
        cache.remove(cache.keySet().iterator().next());
      }
      chunk = MatFormat.guarded(file, () -> unpack(corner));
      cache.put(key, chunk);
    }
    return chunk;
  }

  private byte[] unpack(int[] corner) throws IOException {
    ByteBuffer raw = dataset.getRawChunkBuffer(corner.clone());
    require(raw.remaining() <= 2L * chunkBytes + 1024, "a chunk is larger than it should be");
    byte[] bytes = new byte[raw.remaining()];
    raw.get(bytes);
    List<PipelineFilterWithData> filters = dataset.getFilters();
    for (int i = filters.size() - 1; i >= 0; i--) {
      bytes =
          switch (filters.get(i).getId()) {
            case DEFLATE -> inflate(bytes);
            case SHUFFLE -> unshuffle(bytes);
            case CHECKSUM -> Arrays.copyOf(bytes, bytes.length - 4);
            default ->
                throw new IllegalArgumentException(
                    "it is packed in a way that MATLAB does not use");
          };
    }
    require(bytes.length == chunkBytes, "a chunk unpacks to the wrong size");
    return bytes;
  }

  private byte[] inflate(byte[] packed) throws IOException {
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
      return in.readNBytes(chunkBytes + 8);
    }
  }

  private byte[] unshuffle(byte[] shuffled) {
    byte[] bytes = shuffled.clone();
    int count = bytes.length / valueBytes;
    for (int i = 0; i < count * valueBytes; i++) {
      bytes[i] = shuffled[i % valueBytes * count + i / valueBytes];
    }
    return bytes;
  }
}
