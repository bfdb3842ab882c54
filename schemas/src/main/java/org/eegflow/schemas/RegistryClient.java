package org.eegflow.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * A client for the REST API of Confluent's Schema Registry and its equals. Confluent's own is not
 * on Maven Central. It remembers every answer, and threads may share it.
 */
public final class RegistryClient {
  /** The settings that it reads. They have Confluent's names. */
  public static final Set<String> SETTINGS =
      Set.of(
          "schema.registry.url",
          "basic.auth.user.info",
          "basic.auth.credentials.source",
          "bearer.auth.token",
          "auto.register.schemas");

  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int TIMEOUT_MILLIS = 10_000;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final String url;
  private final String authorization;
  private final boolean registers;
  private final Map<String, Integer> ids = new ConcurrentHashMap<>();
  private final Map<String, Schema> schemas = new ConcurrentHashMap<>();

  /** Takes the {@link #SETTINGS} and ignores any others. Credentials may also be in the URL. */
  public RegistryClient(Map<String, ?> settings) {
    URI address = address(text(settings, "schema.registry.url"));
    url =
        address.getScheme()
            + "://"
            + address.getRawAuthority().replaceFirst(".*@", "")
            + address.getRawPath().replaceFirst("/+$", "");
    String user = text(settings, "basic.auth.user.info");
    if (user.isEmpty() && address.getRawAuthority().contains("@")) {
      user =
          URLDecoder.decode(
              address.getRawAuthority().replaceFirst("@[^@]*$", "").replace("+", "%2B"), UTF_8);
    }
    String token = text(settings, "bearer.auth.token");
    String basic =
        user.isEmpty() ? "" : "Basic " + Base64.getEncoder().encodeToString(user.getBytes(UTF_8));
    authorization = token.isEmpty() ? basic : "Bearer " + token;
    registers = !text(settings, "auto.register.schemas").equalsIgnoreCase("false");
  }

  /** The id of a schema under a subject, which registers it unless that is switched off. */
  public int idOf(String subject, Schema schema) {
    return ids.computeIfAbsent(
        subject + " " + schema.getFullName() + " " + schema.hashCode(),
        key -> {
          String path =
              "/subjects/" + URLEncoder.encode(subject, UTF_8) + (registers ? "/versions" : "");
          return call(path, JSON.createObjectNode().put("schema", portable(schema)))
              .path("id")
              .asInt();
        });
  }

  /** A schema's JSON without the hints that only Java's code generator needs. */
  public static String portable(Schema schema) {
    return schema
        .toString()
        .replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\"")
        .replace(",\"avro.java.string\":\"String\"", "");
  }

  Schema schemaOf(int id) {
    return fetch("/schemas/ids/" + id);
  }

  Schema schemaOf(UUID guid) {
    return fetch("/schemas/guids/" + guid);
  }

  private Schema fetch(String path) {
    return schemas.computeIfAbsent(
        path,
        key -> {
          JsonNode reply = call(path, null);
          if (!reply.path("schemaType").asText("AVRO").equals("AVRO")
              || !reply.path("references").isEmpty()) {
            throw new SerializationException(
                "the schema at " + path + " is not one self-contained Avro schema");
          }
          return new Schema.Parser().parse(reply.path("schema").asText());
        });
  }

  private JsonNode call(String path, @Nullable JsonNode body) {
    try {
      HttpURLConnection connection = send(path, body);
      int status = connection.getResponseCode();
      if (status == HttpURLConnection.HTTP_OK) {
        try (InputStream in = connection.getInputStream()) {
          JsonNode reply = JSON.readTree(in);
          if (!reply.has(body == null ? "schema" : "id")) {
            throw new IOException("what answers there is not a schema registry");
          }
          return reply;
        }
      }
      JsonNode error = errorOf(connection);
      // Only the registry's own refusal is final. A proxy's 404 says nothing about the schema.
      if ((status == 404 || status == 409 || status == 422) && error.has("error_code")) {
        throw new SerializationException(
            "the schema registry refuses " + path + ": " + error.path("message").asText());
      }
      String hint = status == 401 || status == 403 ? "; check the credentials" : "";
      throw new RegistryUnavailableException(
          "the schema registry at " + url + " answers HTTP " + status + hint, null);
    } catch (IOException e) {
      throw new RegistryUnavailableException(
          "cannot reach the schema registry at " + url + ": " + e.getMessage(), e);
    }
  }

  private HttpURLConnection send(String path, @Nullable JsonNode body) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection) URI.create(url + path).toURL().openConnection();
    connection.setConnectTimeout(TIMEOUT_MILLIS);
    connection.setReadTimeout(TIMEOUT_MILLIS);
    connection.setInstanceFollowRedirects(false);
    connection.setRequestProperty("Accept", MEDIA_TYPE);
    if (!authorization.isEmpty()) {
      connection.setRequestProperty("Authorization", authorization);
    }
    if (body != null) {
      connection.setRequestProperty("Content-Type", MEDIA_TYPE);
      connection.setDoOutput(true);
      try (OutputStream out = connection.getOutputStream()) {
        out.write(JSON.writeValueAsBytes(body));
      }
    }
    return connection;
  }

  private static JsonNode errorOf(HttpURLConnection connection) {
    try (InputStream in = connection.getErrorStream()) {
      return in == null ? JSON.createObjectNode() : JSON.readTree(in);
    } catch (IOException e) {
      return JSON.createObjectNode();
    }
  }

  /** The text may hold a password, so no message repeats it. */
  @SuppressWarnings("UnusedException")
  private static URI address(String text) {
    String problem =
        "the schema registry's address must be one URL, such as http://localhost:8081, with any password percent-encoded";
    try {
      URI address = new URI(text);
      // A '/', '?' or '#' in a password would make its start pass for the host.
      if (text.matches("https?://[^,/?#]+(/[^,?#@]*)?")) {
        return address;
      }
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(problem);
    }
    throw new IllegalArgumentException(problem);
  }

  private static String text(Map<String, ?> settings, String name) {
    return Objects.toString(settings.get(name), "").strip();
  }
}
