package org.eegflow.formats.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.internal.SafeText;

/** A row of column names, then one row for each sample, and no other column. */
final class CsvWriter implements SignalWriter {
  /** A name that is a number is quoted too, which tells it from a row of samples. */
  private static final Pattern NEEDS_QUOTES =
      Pattern.compile("(?s).*[,;|\"\\t\\r\\n#%].*|[0-9.eE+-]+");

  private final Header header;
  private final OutputStream out;
  private final byte[] buffer;
  private final int rowBytes;
  private int held;

  CsvWriter(Path file, Header header) throws IOException {
    this.header = header;
    byte[] names = (names(header.channels()) + "\n").getBytes(UTF_8);
    rowBytes = header.channels().size() * (FloatText.MAX_BYTES + 1);
    buffer = Arrays.copyOf(names, names.length + rowBytes + (1 << 17));
    held = names.length;
    out = Files.newOutputStream(file);
  }

  /** The file's own labels, unless they do not tell the columns apart. */
  private static String names(List<Channel> channels) {
    Map<String, Long> uses =
        channels.stream()
            .collect(Collectors.groupingBy(Channel::originalLabel, Collectors.counting()));
    return channels.stream()
        .map(
            c ->
                c.originalLabel().isBlank() || uses.getOrDefault(c.originalLabel(), 0L) > 1
                    ? c.label()
                    : c.originalLabel())
        .map(SafeText::cell)
        .map(
            name ->
                NEEDS_QUOTES.matcher(name).matches()
                    ? '"' + name.replace("\"", "\"\"") + '"'
                    : name)
        .collect(joining(","));
  }

  @Override
  public void write(float[][] rows, int count) throws IOException {
    for (int sample = 0; sample < count && rows.length > 0; sample++) {
      if (held + rowBytes > buffer.length) {
        out.write(buffer, 0, held);
        held = 0;
      }
      int at = held;
      for (float[] row : rows) {
        at = FloatText.put(row[sample], buffer, at);
        buffer[at++] = ',';
      }
      buffer[at - 1] = '\n';
      held = at;
    }
  }

  @Override
  public List<String> finish() throws IOException {
    out.write(buffer, 0, held);
    out.close();
    return Notes.ofLostGaps("CSV", header);
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
