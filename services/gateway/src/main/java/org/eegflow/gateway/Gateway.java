package org.eegflow.gateway;

import static java.util.stream.Collectors.joining;
import static org.eegflow.dsp.internal.Checks.require;

import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.util.JavalinBindException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.common.KafkaException;
import org.eclipse.jetty.http.UriCompliance;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.KafkaFaults;
import org.eegflow.runtime.client.JobTable;
import org.eegflow.runtime.host.Application;
import org.eegflow.runtime.observe.Health;
import org.eegflow.runtime.observe.Meters;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The HTTP API and the console, with the probes and metrics on the same port. */
public final class Gateway implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);
  private static final Set<String> PROBES = Set.of("/health/live", "/health/ready", "/metrics");
  private static final String POLICY =
      "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

  private final Settings settings;
  private final Health health;
  private final Guard guard;
  private final Set<String> routes = new TreeSet<>();
  private final Javalin server;
  private volatile @Nullable Backend backend;

  /**
   * How the gateway listens, and whom it lets in.
   *
   * @param scratch a private folder where uploads wait
   * @param hosts the names that it goes by, beside localhost and its own address
   * @param localUser who everyone is when there are no tokens
   * @param uploadBytes the most that one submission may have
   */
  public record Settings(
      InetSocketAddress address,
      Path results,
      Path scratch,
      Tokens tokens,
      List<String> hosts,
      String localUser,
      long uploadBytes) {
    public Settings {
      require(
          address.getAddress().isLoopbackAddress() || !tokens.isEmpty(),
          "on %s the console would be open to the whole network; give it --tokens FILE, or bind it to 127.0.0.1",
          address.getAddress().getHostAddress());
    }
  }

  /** Listens at once. Until it is connected, what needs a cluster answers 503. */
  public Gateway(Settings settings, Health health, Meters meters) throws IOException {
    this.settings = settings;
    this.health = health;
    guard = new Guard(settings);
    server = Javalin.create(config -> configure(config, meters));
    try {
      server.start(settings.address().getAddress().getHostAddress(), settings.address().getPort());
    } catch (JavalinBindException e) {
      throw new IOException(
          "cannot listen on "
              + settings.address().getHostString()
              + ":"
              + settings.address().getPort()
              + "; stop what uses that port, or choose another with --port",
          e);
    }
  }

  public int port() {
    return server.port();
  }

  /**
   * The part that talks to Kafka, for the caller to start, watch and close. The table must know
   * every job.
   */
  public Application connect(Cluster cluster, JobTable jobs) throws IOException {
    Backend connected = new Backend(cluster, jobs);
    backend = connected;
    return connected;
  }

  @Override
  public void close() {
    server.stop();
  }

  /** Each as {@code get /api/jobs/{id}}. */
  Set<String> routes() {
    return routes;
  }

  private void configure(JavalinConfig config, Meters meters) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.compressionStrategy = CompressionStrategy.NONE;
    config.http.prefer405over404 = true;
    config.jetty.modifyServer(jetty -> jetty.setErrorHandler(new JsonErrors()));
    // A recording's name may hold a percent sign. Paths are decoded once, and then checked.
    config.jetty.modifyHttpConfiguration(
        http ->
            http.setUriCompliance(
                UriCompliance.DEFAULT.with(
                    "eegflow", UriCompliance.Violation.AMBIGUOUS_PATH_ENCODING)));
    config.events.handlerAdded(
        added -> {
          if (added.getHttpMethod().isHttpMethod()) {
            routes.add(
                added.getHttpMethod().name().toLowerCase(Locale.ROOT)
                    + " "
                    + added.getPath().replace('<', '{').replace('>', '}'));
          }
        });
    config.routes.before(this::before);
    config.routes.exception(
        HttpResponseException.class,
        (fault, context) ->
            Http.json(
                context,
                fault.getStatus(),
                Http.error(
                    "there is no "
                        + context.req().getMethod()
                        + " "
                        + context.path()
                        + "; /api/openapi.json lists what there is")));
    config.routes.exception(Exception.class, Gateway::report);

    config.routes.get("/health/live", context -> probe(context, health.liveness()));
    config.routes.get("/health/ready", context -> probe(context, health.readiness()));
    config.routes.get(
        "/metrics", context -> context.contentType(Meters.MEDIA_TYPE).result(meters.scrape()));
    config.routes.get(Guard.SESSION, guard::describe);
    config.routes.post(Guard.SESSION, guard::signIn);
    config.routes.delete(Guard.SESSION, guard::signOut);
    Assets.addTo(config.routes);
    new JobsApi(this::backend, settings).addTo(config.routes);
    new ResultsApi(this::backend, settings.results()).addTo(config.routes);
    new EventStreams(this::backend).addTo(config.routes);
  }

  /** All but the listed paths need a user, so that no spelling of a path gets round the check. */
  private void before(Context context) {
    context
        .header("Content-Security-Policy", POLICY)
        .header("X-Content-Type-Options", "nosniff")
        .header("Referrer-Policy", "same-origin")
        .header("Cross-Origin-Resource-Policy", "same-origin")
        .header("Cache-Control", "no-store");
    String path = context.path();
    if (!PROBES.contains(path)) {
      guard.checkSource(context);
      boolean signing = path.equals(Guard.SESSION) && !context.req().getMethod().equals("GET");
      if (!signing && !Assets.isPublic(path)) {
        guard.admit(context);
      }
    }
  }

  private Backend backend() {
    Backend connected = backend;
    if (connected == null || !connected.isReady()) {
      throw new Refusal(
          503,
          health.report().problems().stream()
              .map(problem -> " (" + problem + ")")
              .collect(joining("", "eegflow is not ready", "")));
    }
    return connected;
  }

  private static void probe(Context context, Health.Answer answer) {
    context.status(answer.status()).contentType(Health.Answer.MEDIA_TYPE).result(answer.text());
  }

  private static void report(Exception fault, Context context) {
    int status =
        fault instanceof Refusal refusal
            ? refusal.status
            : fault instanceof IllegalArgumentException
                ? 400
                : fault instanceof IOException || fault instanceof KafkaException ? 503 : 500;
    if (status == 401) {
      context.header("WWW-Authenticate", "Bearer");
    } else if (status == 500) {
      LOG.error("a request failed", fault);
    }
    if (!context.res().isCommitted()) {
      if (context.req().getMethod().equals("POST")) {
        // Jetty drops a connection whose body it has not read, so the client must not use it again.
        context.header("Connection", "close");
      }
      Http.json(
          context,
          status,
          Http.error(
              fault instanceof Refusal
                  ? String.valueOf(fault.getMessage())
                  : KafkaFaults.describe(fault)));
    }
  }
}
