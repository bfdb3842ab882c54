package org.eegflow.cli.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One of our programs as a real process, which a test can kill, stall and start again. */
public final class Child implements AutoCloseable {
  private final ProcessBuilder builder;
  private final Path log;
  private Process process;

  /** Its output and errors are added to the log. */
  public Child(Path log, Map<String, String> environment, Class<?> main, Object... args)
      throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx1g",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
    Stream.of(args).map(Object::toString).forEach(command::add);
    this.log = log;
    builder =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
    builder.environment().keySet().removeIf(name -> name.startsWith("EEGFLOW_"));
    builder.environment().putAll(environment);
    process = builder.start();
  }

  /**
   * Distinct ports that are free just now. They lie below those that the system gives to clients.
   */
  public static Iterator<Integer> freePorts() {
    return IntStream.range(20_000 + (int) (ProcessHandle.current().pid() % 80) * 100, 30_000)
        .filter(Child::isFree)
        .boxed()
        .iterator();
  }

  /** The body of a page on a local port, if it answers 200. */
  public static Optional<String> get(int port, String path) {
    try (InputStream in = connect(port, path).getInputStream()) {
      return Optional.of(new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** The body of a page on a local port if it answers 503, and otherwise nothing. */
  static String refusal(int port, String path) throws IOException {
    HttpURLConnection connection = connect(port, path);
    boolean refused = connection.getResponseCode() == 503;
    try (InputStream in = refused ? connection.getErrorStream() : connection.getInputStream()) {
      return refused ? new String(in.readAllBytes(), UTF_8) : "";
    }
  }

  public String output() throws IOException {
    return new String(Files.readAllBytes(log), UTF_8);
  }

  public void start() throws IOException {
    process = builder.start();
  }

  public void signal(String name) throws Exception {
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start().waitFor())
        .isZero();
  }

  public int exitStatus() throws Exception {
    assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("ended: " + output()).isTrue();
    return process.exitValue();
  }

  /** SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private static HttpURLConnection connect(int port, String path) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection) URI.create("http://127.0.0.1:" + port + path).toURL().openConnection();
    connection.setReadTimeout(5000);
    return connection;
  }

  private static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (IOException e) {
      return false;
    }
  }
}
