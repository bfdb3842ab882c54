package org.eegflow.runtime.observe;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Serves {@code /health/live}, {@code /health/ready} and {@code /metrics}. */
public final class Probes implements AutoCloseable {
  private final HttpServer server;
  private final ExecutorService threads = Executors.newFixedThreadPool(2);

  public Probes(InetSocketAddress address, Health health, Meters meters) throws IOException {
    server = HttpServer.create(address, 0);
    server.createContext(
        "/",
        exchange -> {
          switch (exchange.getRequestURI().getPath()) {
            case "/health/live" -> state(exchange, health.liveness());
            case "/health/ready" -> state(exchange, health.readiness());
            case "/metrics" -> reply(exchange, 200, Meters.MEDIA_TYPE, meters.scrape());
            default ->
                reply(exchange, 404, "text/plain", "try /health/live, /health/ready or /metrics\n");
          }
        });
    server.setExecutor(threads);
    server.start();
  }

  public int port() {
    return server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private static void state(HttpExchange exchange, Health.Answer answer) throws IOException {
    reply(exchange, answer.status(), Health.Answer.MEDIA_TYPE, answer.text());
  }

  private static void reply(HttpExchange exchange, int status, String type, String text)
      throws IOException {
    try (exchange) {
      byte[] body = text.getBytes(UTF_8);
      exchange.getResponseHeaders().set("Content-Type", type);
      exchange.sendResponseHeaders(status, body.length);
      exchange.getResponseBody().write(body);
    }
  }
}
