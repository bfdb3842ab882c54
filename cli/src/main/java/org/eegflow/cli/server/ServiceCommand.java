package org.eegflow.cli.server;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.eegflow.cli.Arguments;
import org.eegflow.cli.ClusterOptions;
import org.eegflow.cli.FmaCheck;
import org.eegflow.cli.Logs;
import org.eegflow.cli.embedded.TemporaryFolder;
import org.eegflow.gateway.Gateway;
import org.eegflow.pipeline.Version;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Service;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.Services;
import org.eegflow.runtime.observe.Meters;
import org.eegflow.runtime.observe.Probes;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code service} command. */
@Command(
    description = "Runs one service against an existing cluster. More copies share the work.",
    footer = {
      "",
      "Example:",
      "  eegflow service filtering --bootstrap kafka:9092 --registry http://registry:8081"
    })
public final class ServiceCommand implements Callable<Integer> {
  private static final Logger LOG = LoggerFactory.getLogger(ServiceCommand.class);
  private static final int FIRST_PORT = 9400;
  private static final String GATEWAY = "gateway";

  @Parameters(
      paramLabel = "NAME",
      description =
          "ingestion, referencing, filtering, cleaning, windowing, spectrogram, export or gateway.")
  private String name = "";

  @Mixin private ClusterOptions cluster = new ClusterOptions();
  @Mixin private ServiceOptions options = new ServiceOptions();
  @Mixin private GatewayOptions console = new GatewayOptions();

  @Option(
      names = "--port",
      paramLabel = "N",
      defaultValue = "${env:EEGFLOW_PORT}",
      description =
          "The port of the probes and metrics (EEGFLOW_PORT). By default the first free one from 9400. The gateway serves the console there too, by default on 8080.")
  private @Nullable Integer port;

  @Option(
      names = "--results",
      paramLabel = "DIR",
      defaultValue = "${env:EEGFLOW_RESULTS:-results}",
      description =
          "For export and the gateway: the folder that all their copies share (EEGFLOW_RESULTS; default results).")
  private Path results = Path.of("");

  @Option(
      names = "--scratch",
      paramLabel = "DIR",
      defaultValue = "${env:EEGFLOW_SCRATCH}",
      description =
          "Where uploads and recordings wait (EEGFLOW_SCRATCH). By default the system's temporary folder.")
  private @Nullable Path scratch;

  @Option(
      names = "--lanes",
      paramLabel = "LIST",
      defaultValue = "${env:EEGFLOW_LANES:-files,live}",
      description = "files, live or both, to scale them apart (EEGFLOW_LANES; default both).")
  private String lanes = "";

  @Option(
      names = "--topics",
      paramLabel = "create|verify",
      defaultValue = "${env:EEGFLOW_TOPICS:-create}",
      description =
          "Whether to create missing topics, or wait for them (EEGFLOW_TOPICS; default create).")
  private String topics = "";

  @Option(
      names = "--partitions",
      paramLabel = "N",
      defaultValue = "${env:EEGFLOW_PARTITIONS:-12}",
      description = "For the first topics that it creates (EEGFLOW_PARTITIONS; default 12).")
  private int partitions;

  @Override
  public Integer call() throws IOException, InterruptedException {
    String[] names =
        Stream.concat(Stream.of(Service.values()).map(Service::id), Stream.of(GATEWAY))
            .toArray(String[]::new);
    String id = Arguments.read("NAME", Kind.choice(names), name);
    Set<Services.Lane> chosen =
        Set.copyOf(
            Arguments.read(
                "--lanes", Kind.choice(Services.Lane.class).list(), List.of(lanes.split(",", -1))));
    boolean create =
        Arguments.read("--topics", Kind.choice("create", "verify"), topics).equals("create");
    require(
        partitions >= 1 && partitions <= 10_000,
        "--partitions must be from 1 to 10000, got %s",
        partitions);
    require(
        !id.equals(Service.CLEANING.id()) || chosen.contains(Services.Lane.FILES),
        "cleaning takes no live feeds; leave --lanes out");
    Cluster target = cluster.cluster();
    Logs.asJson(id, Level.SEVERE);
    if (id.equals(Service.CLEANING.id())) {
      FmaCheck.warning().ifPresent(LOG::warn);
    }
    Daemon.run(
        closer -> {
          Meters meters = new Meters();
          Path folder =
              closer
                  .add(scratch == null ? TemporaryFolder.create() : new TemporaryFolder(scratch))
                  .path();
          Services.Settings settings = options.settings(results, folder, meters);
          Readiness readiness = new Readiness();
          Gateway gateway =
              id.equals(GATEWAY) ? closer.add(gateway(folder, readiness, meters)) : null;
          int listening =
              gateway != null ? gateway.port() : closer.add(probes(readiness, meters)).port();
          LOG.info(
              "eegflow {} uses Kafka at {}; probes and metrics are on port {}",
              Version.NUMBER,
              target.bootstrap(),
              listening);
          readiness.awaitCluster(target, partitions, create);
          boolean knowsJobs =
              Set.of(Service.INGESTION.id(), Service.EXPORT.id(), GATEWAY).contains(id);
          Services services =
              closer.add(readiness.patiently(() -> new Services(target, settings, knowsJobs)));
          if (gateway != null) {
            services.start(readiness.patiently(() -> gateway.connect(target, services.jobs())));
          } else {
            Service service = Service.valueOf(id.toUpperCase(Locale.ROOT));
            meters.expect(service);
            services.start(service, chosen);
          }
          meters.watch(services.applications(), services.hangs());
          readiness.watch(target, services, () -> LOG.info("ready"));
        });
    return 0;
  }

  private Gateway gateway(Path folder, Readiness readiness, Meters meters) throws IOException {
    return new Gateway(
        console.settings(
            options.address(),
            Objects.requireNonNullElse(port, GatewayOptions.PORT),
            results,
            folder),
        readiness,
        meters);
  }

  private Probes probes(Readiness readiness, Meters meters) throws IOException {
    for (int candidate = port == null ? FIRST_PORT : port; ; candidate++) {
      try {
        return new Probes(new InetSocketAddress(options.address(), candidate), readiness, meters);
      } catch (IOException e) {
        if (port != null || candidate > FIRST_PORT + 99) {
          throw new IOException(
              "cannot listen on port "
                  + candidate
                  + " ("
                  + e.getMessage()
                  + "); choose another with --port",
              e);
        }
      }
    }
  }
}
