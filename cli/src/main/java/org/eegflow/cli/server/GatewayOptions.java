package org.eegflow.cli.server;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.eegflow.cli.Inputs;
import org.eegflow.formats.internal.text.TextFiles;
import org.eegflow.gateway.Gateway;
import org.eegflow.gateway.Tokens;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The console's options, in {@code serve} and {@code service gateway}. */
final class GatewayOptions {
  static final int PORT = 8080;
  private static final String TOKENS_VARIABLE = "EEGFLOW_TOKENS";

  @Option(
      names = "--tokens",
      paramLabel = "FILE",
      defaultValue = "${env:EEGFLOW_TOKENS_FILE}",
      description =
          "Who may use the console: lines of NAME:read-only:TOKEN or NAME:read-write:TOKEN (EEGFLOW_TOKENS_FILE; or the entries themselves in EEGFLOW_TOKENS). Needed off loopback.")
  private @Nullable Path tokensFile;

  @Option(
      names = "--allow-host",
      paramLabel = "NAME",
      split = ",",
      defaultValue = "${env:EEGFLOW_ALLOW_HOST}",
      description =
          "A name under which the console is reached, beside localhost and its own address (EEGFLOW_ALLOW_HOST).")
  private @Nullable List<String> hosts;

  @Option(
      names = "--max-upload",
      paramLabel = "MIB",
      defaultValue = "${env:EEGFLOW_MAX_UPLOAD:-16384}",
      description =
          "The most MiB in one upload to the console (EEGFLOW_MAX_UPLOAD; default 16384).")
  private int uploadMib;

  Gateway.Settings settings(InetAddress address, int port, Path results, Path scratch)
      throws IOException {
    require(uploadMib >= 1, "--max-upload must be at least 1, got %s", uploadMib);
    Tokens tokens = new Tokens();
    if (tokensFile != null && !tokensFile.toString().isEmpty()) {
      require(Files.isRegularFile(tokensFile), "--tokens %s: no such file", tokensFile);
      tokens.add(tokensFile.toString(), TextFiles.read(tokensFile, 1 << 20));
    }
    String inline = System.getenv(TOKENS_VARIABLE);
    if (inline != null && !inline.isBlank()) {
      tokens.add(TOKENS_VARIABLE, inline);
    }
    List<String> names =
        Objects.requireNonNullElse(hosts, List.<String>of()).stream()
            .filter(name -> !name.isBlank())
            .toList();
    return new Gateway.Settings(
        new InetSocketAddress(address, port),
        results,
        scratch.resolve("gateway"),
        tokens,
        names,
        Inputs.user(),
        (long) uploadMib << 20);
  }
}
