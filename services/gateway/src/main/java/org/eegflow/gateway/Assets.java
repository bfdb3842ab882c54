package org.eegflow.gateway;

import static java.util.Objects.requireNonNull;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The console's own files, and the API's description. They hold no data, so they need no token. */
final class Assets {
  private static final String OPENAPI = "/api/openapi.json";
  private static final Pattern ASSET =
      Pattern.compile(
          "/assets/((?:console|eegflow|webjars/uplot/[\\d.]{5,12}/dist)/\\w[\\w.-]*\\.(js|css|svg))");
  private static final Map<String, String> TYPES =
      Map.of(
          "js",
          "text/javascript; charset=utf-8",
          "css",
          "text/css; charset=utf-8",
          "svg",
          "image/svg+xml");

  private Assets() {}

  static void addTo(RoutesConfig routes) {
    routes.get("/", context -> send(context, "console/index.html", "text/html; charset=utf-8"));
    routes.get(OPENAPI, context -> send(context, "console/openapi.json", Http.JSON));
    routes.get(
        "/assets/<path>",
        context -> {
          Matcher asset = ASSET.matcher(context.path());
          if (!asset.matches()) {
            throw new Refusal(404, "the console has no such file");
          }
          send(context, asset.group(1), requireNonNull(TYPES.get(asset.group(2))));
        });
  }

  static boolean isPublic(String path) {
    return path.equals("/") || path.equals(OPENAPI) || ASSET.matcher(path).matches();
  }

  private static void send(Context context, String resource, String type) throws IOException {
    try (InputStream in = Assets.class.getResourceAsStream("/META-INF/resources/" + resource)) {
      if (in == null) {
        throw new Refusal(404, "the console has no such file");
      }
      context.contentType(type).result(in.readAllBytes());
    }
  }
}
