package org.eegflow.cli.server;

import static java.util.stream.Collectors.joining;
import static org.eegflow.dsp.internal.Checks.require;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.eegflow.cli.Arguments;
import org.eegflow.export.ResultsFolder;
import org.eegflow.ingestion.Ingestion;
import org.eegflow.runtime.Services;
import org.eegflow.runtime.host.Telemetry;
import org.eegflow.runtime.intake.AllowedRoots;
import org.eegflow.runtime.results.ExportSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that {@code service} and {@code serve} share. */
final class ServiceOptions {
  @Option(
      names = "--allow-root",
      paramLabel = "DIR",
      split = ",",
      defaultValue = "${env:EEGFLOW_ALLOW_ROOT}",
      description =
          "A folder under which submissions may name recordings and models (EEGFLOW_ALLOW_ROOT). By default none.")
  private @Nullable List<Path> roots;

  @Option(
      names = "--feed-silence",
      paramLabel = "TIME",
      defaultValue = "${env:EEGFLOW_FEED_SILENCE:-60s}",
      description =
          "Close a live feed that is silent for so long (EEGFLOW_FEED_SILENCE; default 60s).")
  private String feedSilence = "";

  @Option(
      names = "--threads",
      paramLabel = "N",
      defaultValue = "${env:EEGFLOW_THREADS:-1}",
      description =
          "How many partitions each service works on at once (EEGFLOW_THREADS; default 1).")
  private int threads;

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      defaultValue = "${env:EEGFLOW_BIND:-127.0.0.1}",
      description = "Where HTTP listens (EEGFLOW_BIND; default 127.0.0.1).")
  private String bind = "";

  InetAddress address() {
    try {
      return InetAddress.getByName(bind);
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException("--bind " + bind + " is not an address", e);
    }
  }

  Services.Settings settings(Path results, Path scratch, Telemetry telemetry) throws IOException {
    require(threads >= 1 && threads <= 256, "--threads must be from 1 to 256, got %s", threads);
    List<Path> allowed =
        Objects.requireNonNullElse(roots, List.<Path>of()).stream()
            .filter(root -> !root.toString().isEmpty())
            .toList();
    allowed.forEach(
        root -> require(Files.isDirectory(root), "--allow-root %s is not a folder", root));
    System.setProperty(
        "eegflow.modelRoots",
        allowed.stream()
            .map(root -> root.toAbsolutePath().toString())
            .collect(joining(File.pathSeparator)));
    // An hour outlasts a remount or a disk that someone is freeing.
    ExportSession.Settings export =
        new ExportSession.Settings(
            ResultsFolder.forCluster(results),
            results.resolve(ResultsFolder.CLUSTER_WORK).resolve("journals"),
            true,
            Duration.ofHours(1));
    return new Services.Settings(
        new Ingestion(),
        AllowedRoots.under(allowed),
        export,
        scratch,
        threads,
        Arguments.duration("--feed-silence", feedSilence),
        telemetry);
  }
}
