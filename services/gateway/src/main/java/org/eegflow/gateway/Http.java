package org.eegflow.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.eegflow.dsp.internal.Checks.require;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.Context;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.eegflow.pipeline.Json;

/** What the handlers share: JSON in and out, and paging. */
final class Http {
  static final String JSON = "application/json";
  private static final int MOST_BODY_BYTES = 1 << 16;

  private Http() {}

  static void json(Context context, int status, Object tree) {
    context.status(status).contentType(JSON).result((Json.write(tree) + "\n").getBytes(UTF_8));
  }

  static Object error(String cause) {
    return Json.object("error", cause);
  }

  /** The JSON object that a request carries. */
  static JsonNode body(Context context) throws IOException {
    byte[] bytes = context.bodyInputStream().readNBytes(MOST_BODY_BYTES + 1);
    if (bytes.length > MOST_BODY_BYTES) {
      throw new Refusal(413, "the body may have " + MOST_BODY_BYTES + " bytes");
    }
    JsonNode body;
    try {
      body = Json.read(new String(bytes, UTF_8));
    } catch (IOException e) {
      throw new Refusal(400, "the body is not valid JSON; /api/openapi.json describes it");
    }
    require(body.isObject(), "the body must be a JSON object; /api/openapi.json describes it");
    return body;
  }

  /** A query parameter, or the empty string. */
  static String query(Context context, String name) {
    return Objects.requireNonNullElse(context.queryParam(name), "");
  }

  static int count(Context context, String name, int fallback) {
    String text = query(context, name);
    require(text.matches("\\d{0,9}"), "%s must be a whole number from 0, got '%s'", name, text);
    return text.isEmpty() ? fallback : Integer.parseInt(text);
  }

  /**
   * The part that {@code offset} and {@code limit} ask for. A header says how long the whole is.
   */
  static <T> Stream<T> page(Context context, List<T> all) {
    context.header("X-Total-Count", Integer.toString(all.size()));
    return all.stream()
        .skip(count(context, "offset", 0))
        .limit(count(context, "limit", Integer.MAX_VALUE));
  }

  /** A relative path as it stands in an address, where no character of a name has a meaning. */
  static String encoded(String path) {
    return URLEncoder.encode(path, UTF_8)
        .replace("+", "%20")
        .replace("%2F", "/")
        .replace("*", "%2A");
  }
}
