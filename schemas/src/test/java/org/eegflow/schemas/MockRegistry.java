package org.eegflow.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** A server on loopback that gives set answers and keeps what it was asked. */
final class MockRegistry implements AutoCloseable {
  private static final Answer NOT_FOUND =
      new Answer(404, "{\"error_code\":40403,\"message\":\"Schema not found\"}");

  final List<Request> requests = new CopyOnWriteArrayList<>();
  private final Map<String, Answer> answers = new ConcurrentHashMap<>();
  private final HttpServer server;

  record Request(String line, Headers headers, String body) {}

  private record Answer(int status, String body) {}

  MockRegistry() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext("/", this::handle);
    server.start();
  }

  String address() {
    return "localhost:" + server.getAddress().getPort();
  }

  RegistryClient client() {
    return new RegistryClient(Map.of("schema.registry.url", "http://" + address()));
  }

  /** The line is a method and a path: {@code GET /subjects}. */
  void answer(String line, int status, String body) {
    answers.put(line, new Answer(status, body));
  }

  void serveSchema(String path, String schema) {
    answer(
        "GET " + path, 200, JsonNodeFactory.instance.objectNode().put("schema", schema).toString());
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      String line = exchange.getRequestMethod() + " " + exchange.getRequestURI();
      requests.add(
          new Request(
              line,
              exchange.getRequestHeaders(),
              new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
      Answer answer = answers.getOrDefault(line, NOT_FOUND);
      byte[] body = answer.body().getBytes(UTF_8);
      exchange.getResponseHeaders().set("Location", "/elsewhere");
      exchange.sendResponseHeaders(answer.status(), body.length);
      exchange.getResponseBody().write(body);
    }
  }
}
