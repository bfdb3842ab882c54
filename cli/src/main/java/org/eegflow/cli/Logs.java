package org.eegflow.cli;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.logging.Formatter;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.StreamHandler;
import org.eegflow.pipeline.Json;
import org.eegflow.runtime.KafkaFaults;
import org.jspecify.annotations.Nullable;

/** Where the libraries' logs go: nowhere for a command, and as JSON lines for a service. */
public final class Logs {
  /** The manager holds loggers weakly, and would forget their levels. */
  private static final List<Logger> CONFIGURED = new ArrayList<>();

  private Logs() {}

  /** EEGFLOW_LOG_LEVEL brings them back, for finding a fault. */
  static void silence() {
    // Starting the log manager opens every jar, which a short command may never need.
    System.setProperty("java.util.logging.config.class", Silence.class.getName());
    // FontBox would start Log4j, which Kafka brings along.
    System.setProperty(
        "org.apache.commons.logging.LogFactory", "org.apache.commons.logging.impl.LogFactoryImpl");
    System.setProperty("org.apache.commons.logging.Log", "org.apache.commons.logging.impl.NoOpLog");
    if (System.getenv("EEGFLOW_LOG_LEVEL") != null) {
      asJson("eegflow", Level.WARNING);
    }
  }

  /**
   * Our own from info up, and the libraries' from the given level, unless EEGFLOW_LOG_LEVEL says
   * otherwise.
   */
  public static void asJson(String service, Level libraries) {
    LogManager.getLogManager().reset();
    String wanted =
        Objects.requireNonNullElse(System.getenv("EEGFLOW_LOG_LEVEL"), "").toLowerCase(Locale.ROOT);
    Level chosen =
        Map.of(
                "debug",
                Level.FINE,
                "info",
                Level.INFO,
                "warning",
                Level.WARNING,
                "error",
                Level.SEVERE)
            .get(wanted);
    require(
        chosen != null || wanted.isEmpty(),
        "EEGFLOW_LOG_LEVEL must be debug, info, warning or error, got '%s'",
        wanted);
    // Kafka's debug lines are endless, and may hold what clients send.
    level("", chosen == null ? libraries : chosen.equals(Level.FINE) ? Level.INFO : chosen);
    level("org.eegflow", chosen == null ? Level.INFO : chosen);
    Handler handler =
        new StreamHandler(System.err, new JsonLines(service)) {
          @Override
          public synchronized void publish(LogRecord record) {
            super.publish(record);
            flush();
          }

          @Override
          public synchronized void close() {
            flush();
          }
        };
    handler.setLevel(Level.ALL);
    Logger.getLogger("").addHandler(handler);
  }

  private static void level(String name, Level level) {
    Logger logger = Logger.getLogger(name);
    logger.setLevel(level);
    CONFIGURED.add(logger);
  }

  /** The log manager makes one of these when it starts, in place of reading its settings. */
  public static final class Silence {
    public Silence() {
      level("", Level.OFF);
    }
  }

  private static final class JsonLines extends Formatter {
    private final String service;

    JsonLines(String service) {
      this.service = service;
    }

    @Override
    public String format(LogRecord record) {
      int value = record.getLevel().intValue();
      String level =
          value >= 1000 ? "error" : value >= 900 ? "warning" : value >= 800 ? "info" : "debug";
      Map<String, @Nullable Object> line =
          Json.object(
              "time",
              record.getInstant(),
              "level",
              level,
              "service",
              service,
              "logger",
              record.getLoggerName(),
              "message",
              record.getMessage());
      Throwable thrown = record.getThrown();
      if (thrown != null) {
        line.put("error", KafkaFaults.describe(thrown));
        if (level.equals("debug")) {
          StringWriter trace = new StringWriter();
          thrown.printStackTrace(new PrintWriter(trace));
          line.put("trace", trace);
        }
      }
      return Json.write(line) + "\n";
    }
  }
}
