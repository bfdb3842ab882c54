package org.eegflow.gateway;

import static java.util.Objects.requireNonNull;

import io.javalin.http.Context;
import java.io.IOException;
import java.util.HashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.job.Submissions;

/** Decides who a request is from, and whether it may go on. */
final class Guard {
  static final String SESSION = "/api/session";
  private static final String COOKIE = "eegflow-session";
  private static final String USER = "eegflow.user";
  private static final Pattern HOST =
      Pattern.compile("(\\[[0-9a-f:.]+]|[a-z0-9._-]+)(?::\\d{1,5})?");

  private final Tokens tokens;
  private final Tokens.User local;
  private final Set<String> hosts = new HashSet<>(Set.of("localhost", "127.0.0.1", "[::1]"));

  Guard(Gateway.Settings settings) {
    tokens = settings.tokens();
    local = new Tokens.User(Submissions.user(settings.localUser()), true);

    for (String host : settings.hosts()) {
      hosts.add(
          nameOf(host)
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "--allow-host takes a name such as eeg.example.org, got '"
                              + host
                              + "'")));
    }
  }

  static Tokens.User user(Context context) {
    return requireNonNull(context.attribute(USER));
  }

  /**
   * Refuses a request under a foreign name, which may be DNS rebinding, or from another site's
   * page.
   */
  void checkSource(Context context) {
    String host = Objects.requireNonNullElse(context.header("Host"), "");
    if (nameOf(host)
        .filter(name -> hosts.contains(name) || name.equals(context.req().getLocalAddr()))
        .isEmpty()) {
      throw new Refusal(
          403, "this server does not go by the name '" + host + "'; add it with --allow-host");
    }
    String origin = context.header("Origin");
    String site = Objects.requireNonNullElse(context.header("Sec-Fetch-Site"), "none");
    boolean foreign =
        (origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(host))
            || !Set.of("none", "same-origin").contains(site);
    // A link from elsewhere may open the console, whose page holds no data.
    if (foreign && !(isReading(context) && context.path().equals("/"))) {
      throw new Refusal(
          403, "requests from another site's pages are refused; open the console itself");
    }
  }

  /** Finds the user, and refuses one who may not do what the request asks. */
  void admit(Context context) {
    String authorization = context.header("Authorization");
    Optional<Tokens.User> found =
        tokens.isEmpty()
            ? Optional.of(local)
            : authorization != null
                ? tokens.byToken(authorization.replaceFirst("(?i)^Bearer +", ""))
                : Optional.ofNullable(context.cookie(COOKIE)).flatMap(tokens::bySession);
    Tokens.User user =
        found.orElseThrow(
            () ->
                new Refusal(
                    401,
                    "a valid token is needed; sign in, or send the header 'Authorization: Bearer TOKEN'"));
    if (!user.writes() && !isReading(context)) {
      throw new Refusal(403, "the token of " + user.name() + " is read-only");
    }
    context.attribute(USER, user);
  }

  void describe(Context context) {
    Http.json(
        context,
        200,
        Json.object(
            "user",
            user(context).name(),
            "writes",
            user(context).writes(),
            "signedIn",
            !tokens.isEmpty()));
  }

  void signIn(Context context) throws IOException {
    String token = Http.body(context).path("token").asText().strip();
    context.attribute(
        USER,
        tokens.byToken(token).orElseThrow(() -> new Refusal(401, "that token is not known here")));
    setCookie(context, Tokens.sessionOf(token));
    describe(context);
  }

  void signOut(Context context) {
    setCookie(context, "; Max-Age=0");
    context.status(204);
  }

  private static void setCookie(Context context, String value) {
    boolean secure = Objects.requireNonNullElse(context.header("Origin"), "").startsWith("https:");
    context.header(
        "Set-Cookie",
        COOKIE
            + "="
            + value
            + "; Path=/api; HttpOnly; SameSite=Strict"
            + (secure ? "; Secure" : ""));
  }

  private static boolean isReading(Context context) {
    return Set.of("GET", "HEAD").contains(context.req().getMethod());
  }

  private static Optional<String> nameOf(String host) {
    Matcher match = HOST.matcher(host.strip().toLowerCase(Locale.ROOT));
    return match.matches() ? Optional.of(match.group(1)) : Optional.empty();
  }
}
