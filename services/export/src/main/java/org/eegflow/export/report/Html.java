package org.eegflow.export.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.net.URLEncoder;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.job.Sha256;
import org.eegflow.web.WebAssets;

/** Builds pages that load nothing and run no script but their own. */
final class Html {
  private static final String STYLE = WebAssets.stylesheet();

  private Html() {}

  /** Text, safe between tags and in a quoted attribute. */
  static String text(String text) {
    return Lines.oneLine(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  /** A relative path as a link, in which no character of a name has a meaning. */
  static String link(String path) {
    return URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
  }

  static String list(String style, List<String> items) {
    return items.isEmpty()
        ? ""
        : items.stream()
            .map(Html::text)
            .collect(joining("</li><li>", "<ul class=\"" + style + "\"><li>", "</li></ul>"));
  }

  /** JSON for a script to read. A less-than sign can only be in a string, so it can be escaped. */
  static String data(String id, String json) {
    return "<script type=\"application/json\" id=\""
        + id
        + "\">"
        + json.replace("<", "\\u003c")
        + "</script>\n";
  }

  /** The name by which a Content-Security-Policy allows an inline script or style. */
  static String hash(String inline) {
    byte[] digest = HexFormat.of().parseHex(Sha256.of(inline.getBytes(UTF_8)));
    return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
  }

  /** The page may load only what {@code allowed}, a list of policy directives, names. */
  static byte[] page(String title, String allowed, String body) {
    return """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; form-action 'none'; style-src %s; %s">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>%s</title>
        <style>%s</style>
        </head>
        <body>
        %s</body>
        </html>
        """
        .formatted(hash(STYLE), allowed, text(title), STYLE, body)
        .getBytes(UTF_8);
  }
}
