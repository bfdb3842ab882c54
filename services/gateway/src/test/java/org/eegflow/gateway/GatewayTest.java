package org.eegflow.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.eegflow.pipeline.Json;
import org.eegflow.runtime.observe.Health;
import org.eegflow.runtime.observe.Meters;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the gateway refuses before it asks any cluster. */
class GatewayTest {
  private static final String WRITER = "Authorization: Bearer writer-0123456789";
  private static final String READER = "Authorization: Bearer reader-0123456789";
  private static final String HERE = "Host: localhost";

  /** A request that passes every guard gets this, since no cluster is connected. */
  private static final int ADMITTED = 503;

  @TempDir static Path folder;
  private static Gateway open;
  private static Gateway locked;

  private record Reply(int status, String head, String body) {
    void isRefusal(int expected, String cause) throws IOException {
      assertThat(status).as(body).isEqualTo(expected);
      assertThat(Json.read(body).path("error").asText()).contains(cause);
    }
  }

  @BeforeAll
  static void start() throws IOException {
    Health health = () -> new Health.Report(false, List.of("starting the broker"));
    open = new Gateway(settings("127.0.0.1", new Tokens()), health, new Meters());
    Tokens tokens =
        new Tokens()
            .add(
                "the test",
                "# a, b\nward-3:read-write:writer-0123456789, viewer:read-only:reader-0123456789\n");
    locked = new Gateway(settings("127.0.0.1", tokens), health, new Meters());
  }

  @AfterAll
  static void stop() {
    open.close();
    locked.close();
  }

  @Test
  void offLoopbackItNeedsTokens() {
    assertThatThrownBy(() -> settings("0.0.0.0", new Tokens())).hasMessageContaining("--tokens");
  }

  @Test
  void aWrongTokenEntryIsRefusedWithoutQuotingIt() {
    for (String entry :
        List.of(
            "ward-3:read-write:hunter2", "ward-3:admin:hunter2-0123456789", "hunter2-0123456789")) {
      assertThatThrownBy(() -> new Tokens().add("tokens.txt", entry))
          .hasMessageContaining("entry 1 of tokens.txt")
          .hasMessageNotContaining("hunter2");
    }
    assertThatThrownBy(() -> new Tokens().add("tokens.txt", "# nobody\n"))
        .hasMessageContaining("no token");
    assertThatThrownBy(
            () ->
                new Tokens()
                    .add(
                        "tokens.txt",
                        "a:read-only:same-0123456789ab,b:read-write:same-0123456789ab"))
        .hasMessageContaining("repeats");
  }

  @Test
  void probesNeedNoTokenAndTakeAnyHost() throws IOException {
    assertThat(send(locked, "GET /health/live", "", "Host: pod.example").status()).isEqualTo(200);
    assertThat(send(locked, "GET /health/ready", "", "Host: pod.example").body())
        .isEqualTo("not ready\nstarting the broker\n");
    assertThat(send(locked, "GET /metrics", "", "Host: pod.example").body()).contains("jvm_memory");
  }

  @Test
  void untilItIsConnectedTheApiSaysWhatItWaitsFor() throws IOException {
    send(open, "GET /api/jobs", "", HERE).isRefusal(503, "not ready (starting the broker)");
  }

  @Test
  void aForeignHostIsRefusedOnLoopbackToo() throws IOException {
    for (String host :
        List.of("other.example", "localhost.other.example", "127.0.0.1.other.example:80")) {
      send(open, "GET /api/jobs", "", "Host: " + host).isRefusal(403, "--allow-host");
      send(open, "GET /", "", "Host: " + host).isRefusal(403, "--allow-host");
    }
    for (String host : List.of("localhost:1234", "127.0.0.1", "[::1]:80", "EEG.example:443")) {
      assertThat(send(open, "GET /api/jobs", "", "Host: " + host).status()).isEqualTo(ADMITTED);
    }
  }

  @Test
  void anotherSitesPageMayOnlyLinkToTheConsole() throws IOException {
    for (String mark :
        List.of(
            "Origin: http://other.example",
            "Origin: null",
            "Origin: http://localhost:1",
            "Sec-Fetch-Site: cross-site",
            "Sec-Fetch-Site: same-site")) {
      send(open, "POST /api/jobs", "", HERE, mark).isRefusal(403, "another site");
      send(open, "GET /api/jobs", "", HERE, mark).isRefusal(403, "another site");
      send(locked, "POST /api/session", "{}", HERE, mark).isRefusal(403, "another site");
    }
    assertThat(
            send(
                    open,
                    "POST /api/jobs",
                    "",
                    HERE,
                    "Origin: http://localhost",
                    "Sec-Fetch-Site: same-origin")
                .status())
        .isEqualTo(ADMITTED);
    Reply page = send(open, "GET /", "", HERE, "Sec-Fetch-Site: cross-site");
    assertThat(page.status()).isEqualTo(200);
    assertThat(page.head()).contains("default-src 'self'", "frame-ancestors 'none'");
  }

  @Test
  void everyRouteThatTheDescriptionSecuresNeedsATokenAndOnlyAWriterMayPost() throws IOException {
    Map<String, JsonNode> secured = described();
    secured.values().removeIf(operation -> operation.has("security"));
    assertThat(secured).hasSizeGreaterThan(15);
    for (String route : secured.keySet()) {
      String call =
          route.replace("get ", "GET ").replace("post ", "POST ").replaceAll("\\{\\w+}", "x");
      send(locked, call, "", HERE).isRefusal(401, "token");
      send(locked, call, "", HERE, "Authorization: Bearer writer-012345678X")
          .isRefusal(401, "token");
      // The recipes need the services' steps, which this module lacks. ConsoleTest reads them.
      int admitted = call.endsWith("/recipes") ? 400 : call.endsWith("/session") ? 200 : ADMITTED;
      assertThat(send(locked, call, "", HERE, WRITER).status()).as(call).isEqualTo(admitted);
      assertThat(send(locked, call, "", HERE, READER).status())
          .as(call)
          .isEqualTo(call.startsWith("POST") ? 403 : admitted);
    }
  }

  @Test
  void signingInGivesACookieThatScriptsAndOtherSitesCannotUse() throws IOException {
    send(locked, "POST /api/session", "{\"token\": \"guess\"}", HERE).isRefusal(401, "not known");
    String head =
        send(locked, "POST /api/session", "{\"token\": \"reader-0123456789\"}", HERE).head();
    assertThat(head).contains("HttpOnly", "SameSite=Strict").doesNotContain("reader-0123456789");
    String cookie = head.replaceFirst("(?s).*Set-(Cookie: [^;]*).*", "$1");
    assertThat(send(locked, "GET /api/session", "", HERE, cookie).body())
        .contains("\"user\":\"viewer\"", "\"writes\":false");
  }

  @Test
  void theDescriptionListsExactlyTheRoutesThatExist() throws IOException {
    assertThat(described().keySet()).containsExactlyInAnyOrderElementsOf(open.routes());
  }

  @Test
  void everyErrorIsJsonAndNoOtherResourceIsAnAsset() throws IOException {
    send(open, "GET /api/nothing", "", HERE).isRefusal(404, "openapi.json");
    send(open, "PUT /api/jobs", "", HERE).isRefusal(405, "PUT");
    send(open, "GET /api/jobs?state=lost", "", HERE).isRefusal(400, "awaiting-review");
    send(open, "PUT /api/%2e%2e/x", "", HERE).isRefusal(400, "cannot be served");
    send(locked, "POST /api/session", "{", HERE).isRefusal(400, "JSON");
    send(open, "GET /assets/console/../../MANIFEST.MF", "", HERE).isRefusal(404, "no such file");
    assertThat(send(locked, "GET /assets/eegflow/dom.js", "", HERE).head())
        .contains("200 OK", "text/javascript");
  }

  private static Map<String, JsonNode> described() throws IOException {
    Map<String, JsonNode> operations = new TreeMap<>();
    for (Map.Entry<String, JsonNode> path :
        Json.read(send(locked, "GET /api/openapi.json", "", HERE).body())
            .path("paths")
            .properties()) {
      path.getValue()
          .properties()
          .forEach(
              method -> operations.put(method.getKey() + " " + path.getKey(), method.getValue()));
    }
    return operations;
  }

  private static Gateway.Settings settings(String address, Tokens tokens) {
    return new Gateway.Settings(
        new InetSocketAddress(address, 0),
        folder,
        folder,
        tokens,
        List.of("eeg.example"),
        "local",
        1 << 20);
  }

  /** On a bare socket, since HTTP clients tidy paths and will not set Host. */
  private static Reply send(Gateway gateway, String call, String body, String... headers)
      throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), gateway.port())) {
      String request =
          call
              + " HTTP/1.0\r\n"
              + String.join("\r\n", headers)
              + "\r\nContent-Length: "
              + body.length()
              + "\r\n\r\n"
              + body;
      socket.getOutputStream().write(request.getBytes(UTF_8));
      String[] reply =
          new String(socket.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
      return new Reply(Integer.parseInt(reply[0].substring(9, 12)), reply[0], reply[1]);
    }
  }
}
