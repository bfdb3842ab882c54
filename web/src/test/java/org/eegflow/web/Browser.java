package org.eegflow.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Headless Chromium, driven over WebDriver. The programs are found on PATH, or named by the system
 * properties {@code eegflow.chromium} and {@code eegflow.chromedriver}.
 */
public final class Browser implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern STARTED = Pattern.compile("successfully on port (\\d+)");
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Process driver;
  private String address;

  private Browser(Process driver) {
    this.driver = driver;
  }

  /** Where Chromium is absent the test skips, except in CI. */
  public static Browser start() throws IOException {
    Path chromium = find("eegflow.chromium", "chromium", "chromium-browser", "google-chrome");
    Path chromedriver = find("eegflow.chromedriver", "chromedriver");
    Browser browser =
        new Browser(
            new ProcessBuilder(chromedriver.toString(), "--port=0")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start());
    try {
      browser.connect(chromium);
      return browser;
    } catch (IOException | RuntimeException e) {
      browser.stopProcesses();
      throw e;
    }
  }

  /** Returns when the page has loaded. */
  public void open(URI page) throws IOException {
    post("/url", Map.of("url", page.toASCIIString()));
  }

  /** Runs a function body in the page and gives what it returns. */
  public JsonNode run(String script, Object... arguments) throws IOException {
    return post("/execute/sync", Map.of("script", script, "args", List.of(arguments)));
  }

  /** The text of every element that a CSS selector matches. */
  public List<String> texts(String selector) throws IOException {
    List<String> texts = new ArrayList<>();
    run("return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector)
        .forEach(text -> texts.add(text.asText()));
    return texts;
  }

  public void click(String selector) throws IOException {
    post(element(selector) + "/click", Map.of());
  }

  /** Sends keys to an element, in WebDriver's codes; to a file input, the path of a file. */
  public void type(String selector, String keys) throws IOException {
    post(element(selector) + "/value", Map.of("text", keys));
  }

  /** Script errors, policy violations and failed loads since the last call. */
  public List<String> errors() throws IOException {
    List<String> errors = new ArrayList<>();
    post("/se/log", Map.of("type", "browser")).forEach(e -> errors.add(e.path("message").asText()));
    return errors;
  }

  @Override
  public void close() throws IOException {
    try {
      send(request("").DELETE());
    } finally {
      stopProcesses();
    }
  }

  private void connect(Path chromium) throws IOException {
    BufferedReader lines = driver.inputReader(UTF_8);
    while (address == null) {
      Matcher started = STARTED.matcher(requireNonNull(lines.readLine(), "chromedriver ended"));
      address = started.find() ? "http://127.0.0.1:" + started.group(1) + "/session" : null;
    }
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--window-size=1280,900"));
    if (System.getProperty("user.name").equals("root")) {
      flags.add("--no-sandbox");
    }
    Object wanted =
        Map.of(
            "goog:chromeOptions", Map.of("binary", chromium.toString(), "args", flags),
            "goog:loggingPrefs", Map.of("browser", "SEVERE"));
    JsonNode session = post("", Map.of("capabilities", Map.of("alwaysMatch", wanted)));
    address += "/" + session.path("sessionId").asText();
  }

  private String element(String selector) throws IOException {
    return "/element/"
        + post("/element", Map.of("using", "css selector", "value", selector))
            .elements()
            .next()
            .asText();
  }

  private void stopProcesses() {
    driver.descendants().forEach(ProcessHandle::destroy);
    driver.destroy();
  }

  private JsonNode post(String command, Object body) throws IOException {
    return send(
        request(command).POST(HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(body))));
  }

  private HttpRequest.Builder request(String command) {
    return HttpRequest.newBuilder(URI.create(address + command)).timeout(PATIENCE);
  }

  private JsonNode send(HttpRequest.Builder request) throws IOException {
    try {
      HttpResponse<String> response =
          http.send(request.build(), HttpResponse.BodyHandlers.ofString());
      JsonNode value = JSON.readTree(response.body()).path("value");
      if (response.statusCode() != 200) {
        throw new IOException(value.path("message").asText());
      }
      return value;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException(e);
    }
  }

  private static Path find(String property, String... names) {
    Optional<Path> found =
        Optional.ofNullable(System.getProperty(property))
            .map(Path::of)
            .or(
                () ->
                    Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                        .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
                        .filter(Files::isExecutable)
                        .findFirst());
    String need = "needs " + names[0] + " on PATH, or -D" + property + "=FILE";
    assertThat(found.isEmpty() && Boolean.getBoolean("eegflow.requireShared")).as(need).isFalse();
    assumeTrue(found.isPresent(), need);
    return found.orElseThrow();
  }
}
