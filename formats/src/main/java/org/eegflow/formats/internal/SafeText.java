package org.eegflow.formats.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/** Keeps labels and event texts from acting as paths or formulas. */
public final class SafeText {
  /** Two such names and an ending still fit the 255 bytes that file systems allow. */
  private static final int MAX_NAME_BYTES = 100;

  private static final Pattern UNSAFE =
      Pattern.compile("[<>:\"/\\\\|?*\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}]");
  private static final Pattern RESERVED =
      Pattern.compile(
          "(?:CON|PRN|AUX|NUL|CONIN\\$|CONOUT\\$|(?:COM|LPT)[0-9¹²³]) *(?:\\..*)?",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern NUMBER =
      Pattern.compile("[-+](?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?");

  private SafeText() {}

  /**
   * One visible file name that Linux, macOS and Windows accept. Unsafe characters become {@code _};
   * a name over 100 bytes keeps its start and gains a checksum of the whole.
   */
  public static String fileName(String text) {
    String name = UNSAFE.matcher(text).replaceAll("_").strip();
    if (name.getBytes(UTF_8).length > MAX_NAME_BYTES) {
      name = shortened(name);
    }
    name = name.replaceAll("^\\.|\\.$", "_");
    return name.isEmpty() || RESERVED.matcher(name).matches() ? "_" + name : name;
  }

  /** A {@link #fileName} for each text, made {@link #unique}. */
  public static List<String> fileNames(List<String> texts) {
    return unique(texts.stream().map(SafeText::fileName).toList());
  }

  /**
   * The names in order, no two equal when case is ignored. A repeat gains {@code ~2}, {@code ~3}
   * and so on, which reads as neither a bipolar pair nor one recording of several.
   */
  public static List<String> unique(List<String> names) {
    Set<String> taken = new HashSet<>();
    names.forEach(name -> taken.add(folded(name)));
    Map<String, Integer> lastNumbers = new HashMap<>();
    List<String> result = new ArrayList<>();
    for (String name : names) {
      String key = folded(name);
      String chosen = name;
      if (lastNumbers.putIfAbsent(key, 1) != null) {
        do {
          chosen = name + "~" + lastNumbers.merge(key, 1, Integer::sum);
        } while (!taken.add(folded(chosen)));
      }
      result.add(chosen);
    }
    return List.copyOf(result);
  }

  /** Text for a CSV cell: what a spreadsheet would run gains a leading {@code '}. Numbers stay. */
  public static String cell(String text) {
    String start = text.stripLeading();
    boolean formula = !start.isEmpty() && "=+-@＝＋－＠".indexOf(start.charAt(0)) >= 0;
    boolean control = text.startsWith("\t") || text.startsWith("\r");
    return control || (formula && !NUMBER.matcher(start).matches()) ? "'" + text : text;
  }

  private static String shortened(String name) {
    CRC32 sum = new CRC32();
    sum.update(name.getBytes(UTF_8));
    String ending = "~" + HexFormat.of().toHexDigits((int) sum.getValue());
    int end =
        name.offsetByCodePoints(0, Math.min(MAX_NAME_BYTES, name.codePointCount(0, name.length())));
    while (name.substring(0, end).getBytes(UTF_8).length > MAX_NAME_BYTES - ending.length()) {
      end = name.offsetByCodePoints(end, -1);
    }
    return name.substring(0, end) + ending;
  }

  /** macOS also treats composed and decomposed accents as one name. */
  private static String folded(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC)
        .toUpperCase(Locale.ROOT)
        .toLowerCase(Locale.ROOT);
  }
}
