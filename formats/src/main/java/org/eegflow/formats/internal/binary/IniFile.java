package org.eegflow.formats.internal.binary;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.text.TextFiles;

/** INI text in any common encoding. Names of sections and keys are given in lower case. */
public final class IniFile {
  private static final int MAX_BYTES = 32 << 20;
  private static final int MAX_LINES = Limits.EVENTS + 1000;

  private final Map<String, List<String>> sections = new HashMap<>();
  private final Map<String, Map<String, String>> values = new HashMap<>();

  private IniFile() {}

  public static IniFile read(Path path) throws IOException {
    if (Files.size(path) > MAX_BYTES) {
      throw new FormatException(
          path,
          "is larger than the limit of "
              + (MAX_BYTES >> 20)
              + " MiB; export it with fewer markers");
    }
    String text = decode(Files.readAllBytes(path));
    IniFile ini = new IniFile();
    String section = "";
    Iterator<String> lines =
        text.lines().map(String::strip).filter(line -> !line.isEmpty()).iterator();
    for (int count = 0; lines.hasNext(); count++) {
      String line = lines.next();
      if (count >= MAX_LINES) {
        throw new FormatException(
            path, "has more than the limit of " + Limits.EVENTS + " entries; export it with fewer");
      }
      if (line.startsWith("[") && line.endsWith("]")) {
        section = line.substring(1, line.length() - 1).strip().toLowerCase(Locale.ROOT);
      } else if (!line.startsWith(";")) {
        ini.sections.computeIfAbsent(section, key -> new ArrayList<>()).add(line);
      }
    }
    return ini;
  }

  /** The text without its byte-order mark. */
  public static String decode(byte[] bytes) {
    return Fields.japanese(bytes).orElseGet(() -> TextFiles.decode(bytes));
  }

  /** A section's lines, without comments. */
  public List<String> lines(String section) {
    return sections.getOrDefault(section, List.of());
  }

  /** The first value for a key; empty if there is none. */
  public String value(String section, String key) {
    return values.computeIfAbsent(section, this::index).getOrDefault(key, "");
  }

  private Map<String, String> index(String section) {
    Map<String, String> index = new HashMap<>();
    for (String line : lines(section)) {
      int equals = line.indexOf('=');
      if (equals > 0) {
        index.putIfAbsent(
            line.substring(0, equals).strip().toLowerCase(Locale.ROOT),
            line.substring(equals + 1).strip());
      }
    }
    return index;
  }
}
