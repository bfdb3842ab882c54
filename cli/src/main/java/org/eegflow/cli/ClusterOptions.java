package org.eegflow.cli;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.eegflow.formats.internal.text.TextFiles;
import org.eegflow.runtime.Cluster;
import org.eegflow.schemas.Topic;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to reach a cluster. Each option has an environment variable. */
public final class ClusterOptions {
  private static final String KAFKA_VARIABLES = "EEGFLOW_KAFKA_";

  @Option(
      names = "--bootstrap",
      paramLabel = "HOST:PORT",
      defaultValue = "${env:EEGFLOW_BOOTSTRAP}",
      description =
          "Kafka's address (EEGFLOW_BOOTSTRAP). Except for run, 127.0.0.1:9092 by default.")
  @Nullable String bootstrap;

  @Option(
      names = "--registry",
      paramLabel = "URL",
      defaultValue = "${env:EEGFLOW_REGISTRY}",
      description = "The schema registry (EEGFLOW_REGISTRY; default http://127.0.0.1:8081).")
  @Nullable String registry;

  @Option(
      names = "--prefix",
      paramLabel = "TEXT",
      defaultValue = "${env:EEGFLOW_PREFIX}",
      description = "What topic and group names start with (EEGFLOW_PREFIX; default eeg.).")
  @Nullable String prefix;

  @Option(
      names = "--client-config",
      paramLabel = "FILE",
      defaultValue = "${env:EEGFLOW_CLIENT_CONFIG}",
      description =
          "Properties for Kafka's clients (TLS, SASL) and the registry's (EEGFLOW_CLIENT_CONFIG)."
              + " EEGFLOW_KAFKA_SASL_MECHANISM sets sasl.mechanism, and so on.")
  @Nullable Path clientConfig;

  public Cluster cluster() throws IOException {
    return cluster(given(prefix).orElse(Topic.DEFAULT_PREFIX));
  }

  Cluster cluster(String topicPrefix) throws IOException {
    Map<String, String> settings = settings();
    String address =
        given(bootstrap).orElse(settings.getOrDefault("bootstrap.servers", "127.0.0.1:9092"));
    require(
        address.matches("[^,]+:\\d{1,5}(,[^,]+:\\d{1,5})*"),
        "--bootstrap must be HOST:PORT, got '%s'",
        address);
    String url =
        given(registry)
            .orElse(settings.getOrDefault("schema.registry.url", "http://127.0.0.1:8081"));
    return new Cluster(address, url, topicPrefix, settings);
  }

  boolean namesCluster() {
    return given(bootstrap).isPresent();
  }

  private Map<String, String> settings() throws IOException {
    Map<String, String> settings = new HashMap<>();
    if (clientConfig != null && !clientConfig.toString().isEmpty()) {
      Properties file = new Properties();
      file.load(new StringReader(TextFiles.read(clientConfig, 1 << 20)));
      file.stringPropertyNames().forEach(name -> settings.put(name, file.getProperty(name)));
    }
    System.getenv()
        .forEach(
            (name, value) -> {
              if (name.startsWith(KAFKA_VARIABLES) && !name.startsWith("EEGFLOW_KAFKA_PORT")) {
                settings.put(
                    name.substring(KAFKA_VARIABLES.length())
                        .toLowerCase(Locale.ROOT)
                        .replace('_', '.'),
                    value);
              }
            });
    given(System.getenv("EEGFLOW_REGISTRY_USER_INFO"))
        .ifPresent(user -> settings.put("basic.auth.user.info", user));
    given(System.getenv("EEGFLOW_REGISTRY_TOKEN"))
        .ifPresent(token -> settings.put("bearer.auth.token", token));
    return settings;
  }

  private static Optional<String> given(@Nullable String value) {
    return Optional.ofNullable(value).filter(text -> !text.isBlank());
  }
}
