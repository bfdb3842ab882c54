package org.eegflow.cli.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.pipeline.Json;
import org.eegflow.runtime.Cluster;
import org.eegflow.schemas.Topic;

/** The part of the Schema Registry's REST API that Avro clients use, on loopback. */
public final class EmbeddedRegistry implements AutoCloseable {
  private static final int MOST_BODY_BYTES = 900_000;

  private final HttpServer server;
  private final SchemaStore store;
  private final Runnable closeLog;
  private final ExecutorService threads = Executors.newFixedThreadPool(2);

  /** A registry that forgets everything when it stops. The port is 0 for any free one. */
  public static EmbeddedRegistry inMemory(int port) throws IOException {
    return new EmbeddedRegistry(port, new SchemaStore(List.of(), version -> {}), () -> {});
  }

  /** A registry that keeps its schemas on a broker. */
  public static EmbeddedRegistry storedIn(String bootstrap, int port)
      throws IOException, InterruptedException {
    SchemaTopic topic =
        new SchemaTopic(
            new Cluster(bootstrap, "http://127.0.0.1:" + port, Topic.DEFAULT_PREFIX, Map.of()));
    return new EmbeddedRegistry(port, new SchemaStore(topic.readAll(), topic), topic::close);
  }

  private EmbeddedRegistry(int port, SchemaStore store, Runnable closeLog) throws IOException {
    this.store = store;
    this.closeLog = closeLog;
    System.setProperty("sun.net.httpserver.nodelay", "true");
    try {
      server =
          HttpServer.create(
              new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
    } catch (IOException e) {
      closeLog.run();
      throw new IOException(
          "cannot listen on port "
              + port
              + " ("
              + e.getMessage()
              + "); stop what uses it, or choose another with --registry-port",
          e);
    }
    server.createContext("/", this::handle);
    server.setExecutor(threads);
    server.start();
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
    closeLog.run();
  }

  private void handle(HttpExchange exchange) throws IOException {
    int code = 200;
    Object reply;
    try {
      reply = answer(exchange);
    } catch (IOException | RuntimeException e) {
      code = e instanceof SchemaStore.Refusal refusal ? refusal.code : 50001;
      reply = Json.object("error_code", code, "message", e.getMessage());
    }
    byte[] body = Json.write(reply).getBytes(UTF_8);
    try (exchange) {
      exchange.getResponseHeaders().set("Content-Type", "application/vnd.schemaregistry.v1+json");
      exchange.sendResponseHeaders(code < 1000 ? code : code / 100, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  private Object answer(HttpExchange exchange) throws IOException {
    if (exchange.getRequestHeaders().containsKey("Origin")) {
      throw new SchemaStore.Refusal(403, "web pages may not use this registry");
    }
    List<String> path =
        Stream.of(exchange.getRequestURI().getRawPath().split("/", -1))
            .filter(part -> !part.isEmpty())
            .map(part -> URLDecoder.decode(part.replace("+", "%2B"), UTF_8))
            .toList();
    String route = exchange.getRequestMethod() + " " + shape(path);
    return switch (route) {
      case "GET " -> Map.of();
      case "GET subjects" -> store.subjects();
      case "GET config", "GET config/*" -> Map.of("compatibilityLevel", "BACKWARD");
      case "GET schemas/types" -> List.of("AVRO");
      case "GET schemas/ids/*", "GET schemas/guids/*" ->
          Map.of("schema", store.schema(path.get(2)).schema());
      case "GET subjects/*/versions" ->
          store.versions(path.get(1)).stream().map(SchemaStore.Version::version).toList();
      case "GET subjects/*/versions/*" -> tree(store.version(path.get(1), path.get(3)));
      case "POST subjects/*/versions" -> tree(store.register(path.get(1), postedSchema(exchange)));
      case "POST subjects/*" -> tree(store.lookUp(path.get(1), postedSchema(exchange)));
      case "POST compatibility/subjects/*/versions/*" ->
          Map.of("is_compatible", store.isCompatible(path.get(2), postedSchema(exchange)));
      default -> throw new SchemaStore.Refusal(404, "this registry does not serve that route");
    };
  }

  /** The path with a star for each name or number in it. */
  private static String shape(List<String> path) {
    int firstName = !path.isEmpty() && Set.of("subjects", "config").contains(path.get(0)) ? 1 : 2;
    return IntStream.range(0, path.size())
        .mapToObj(i -> i >= firstName && (i - firstName) % 2 == 0 ? "*" : path.get(i))
        .collect(joining("/"));
  }

  private static String postedSchema(HttpExchange exchange) {
    JsonNode body;
    try {
      body = Json.read(new String(exchange.getRequestBody().readNBytes(MOST_BODY_BYTES), UTF_8));
    } catch (IOException e) {
      throw new SchemaStore.Refusal(
          42201, "the body must be JSON of at most " + MOST_BODY_BYTES + " bytes");
    }
    if (!body.path("schemaType").asText("AVRO").equals("AVRO")
        || !body.path("references").isEmpty()) {
      throw new SchemaStore.Refusal(42201, "this registry takes only self-contained Avro schemas");
    }
    return body.path("schema").asText();
  }

  private static Object tree(SchemaStore.Version one) {
    return Json.object(
        "subject",
        one.subject(),
        "version",
        one.version(),
        "id",
        one.id(),
        "guid",
        one.guid(),
        "schema",
        one.schema());
  }
}
