package org.eegflow.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The scripts and styles of eegflow's pages. They lie under {@code META-INF/resources}, where a
 * server finds them as files; this class joins them for a page that must stand alone.
 */
public final class WebAssets {
  private static final String OWN = "/META-INF/resources/eegflow/";
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
  private static final Pattern IMPORT =
      Pattern.compile("^import \\{[^}]*\\} from \"\\./([\\w-]+\\.js)\";\n", Pattern.MULTILINE);

  private WebAssets() {}

  /** uPlot's rules, then ours. */
  public static String stylesheet() {
    return read(UPLOT + "dist/uPlot.min.css") + "\n" + read(OWN + "eegflow.css");
  }

  /** uPlot with its licence, as a classic script that defines the global {@code uPlot}. */
  public static String plotLibrary() {
    return "/*\n" + read(UPLOT + "LICENSE") + "*/\n" + read(UPLOT + "dist/uPlot.iife.min.js");
  }

  /**
   * A module and all that it imports, as one module. They then share a scope, so no two may use the
   * same top-level name, and none may rename an import.
   */
  public static String bundle(String module) {
    StringBuilder script = new StringBuilder();
    append(module, new HashSet<>(), script);
    return script.toString();
  }

  private static void append(String module, Set<String> seen, StringBuilder script) {
    if (seen.add(module)) {
      Matcher imports = IMPORT.matcher(read(OWN + module));
      while (imports.find()) {
        append(imports.group(1), seen, script);
      }
      script.append(imports.replaceAll(""));
    }
  }

  /** Browsers hash inline text after making its line ends LF, so that is done here too. */
  private static String read(String resource) {
    try (InputStream in = WebAssets.class.getResourceAsStream(resource)) {
      byte[] bytes = requireNonNull(in, resource + " is not on the class path").readAllBytes();
      return new String(bytes, UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
