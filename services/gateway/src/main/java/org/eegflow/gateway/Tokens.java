package org.eegflow.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.eegflow.dsp.internal.Checks.require;

import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eegflow.pipeline.job.Sha256;
import org.eegflow.pipeline.job.Submissions;

/** Who may use the gateway. Only hashes of the tokens are kept. */
public final class Tokens {
  private static final Pattern ENTRY =
      Pattern.compile("([^:\\p{Cc}]{1,100}):(read-only|read-write):([!-~]{16,512})");

  private final List<Entry> entries = new ArrayList<>();

  /** Someone who is let in. */
  record User(String name, boolean writes) {}

  private record Entry(User user, String token, String session) {}

  /**
   * Adds entries of the form {@code NAME:ROLE:TOKEN}, one a line or between commas.
   *
   * @param source names the text in errors, which never quote it
   */
  public Tokens add(String source, String text) {
    List<String> written =
        text.lines()
            .map(String::strip)
            .filter(line -> !line.startsWith("#"))
            .flatMap(line -> Stream.of(line.split(",", -1)))
            .map(String::strip)
            .filter(entry -> !entry.isEmpty())
            .toList();
    require(!written.isEmpty(), "%s holds no token; write NAME:read-write:TOKEN on a line", source);
    for (int i = 0; i < written.size(); i++) {
      Matcher entry = ENTRY.matcher(written.get(i));
      require(
          entry.matches(),
          "entry %s of %s must be NAME:ROLE:TOKEN, with the role read-only or read-write and a token of 16 or more characters; 'openssl rand -hex 24' makes one",
          i + 1,
          source);
      String token = entry.group(3);
      require(
          byToken(token).isEmpty(),
          "entry %s of %s repeats a token; give everyone their own",
          i + 1,
          source);
      entries.add(
          new Entry(
              new User(Submissions.user(entry.group(1)), entry.group(2).equals("read-write")),
              hash(token),
              hash(sessionOf(token))));
    }
    return this;
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  Optional<User> byToken(String token) {
    return find(token, Entry::token);
  }

  Optional<User> bySession(String session) {
    return find(session, Entry::session);
  }

  /** What a browser keeps in place of the token. Any copy of the gateway can check it. */
  static String sessionOf(String token) {
    return hash("session " + token);
  }

  private Optional<User> find(String secret, Function<Entry, String> known) {
    byte[] given = hash(secret).getBytes(UTF_8);
    return entries.stream()
        .filter(entry -> MessageDigest.isEqual(given, known.apply(entry).getBytes(UTF_8)))
        .map(Entry::user)
        .findFirst();
  }

  private static String hash(String text) {
    return Sha256.of(text.getBytes(UTF_8));
  }
}
