package org.eegflow.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.Faults;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.Version;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.job.Sha256;
import org.eegflow.pipeline.message.AuditEvent;
import org.jspecify.annotations.Nullable;

/**
 * A recording's recording.json: what the signal is, how it was made, and the hash of every file.
 */
public final class Manifest {
  public static final String FILE = "recording.json";

  /** The version of the results layout. Readers refuse a later one. */
  static final int FORMAT_VERSION = 1;

  private final Path folder;
  private final JsonNode json;

  private Manifest(Path folder, JsonNode json) {
    this.folder = folder;
    this.json = json;
  }

  /** Reads the manifest of one recording in a results folder. */
  public static Manifest read(Path folder, String name) throws IOException {
    Path file = path(folder, name);
    String text = new String(Files.readAllBytes(file), UTF_8);
    JsonNode json;
    try {
      json = Json.read(text);
    } catch (IOException e) {
      throw new IOException(file + " is not valid JSON; run the recording again", e);
    }
    if (!json.path("outputs").isObject()) {
      throw new IOException(file + " lists no outputs; run the recording again");
    } else if (json.path("formatVersion").asInt() > FORMAT_VERSION) {
      throw new IOException(file + " was written by a later eegflow; upgrade to read it");
    }
    return new Manifest(folder, json);
  }

  /** The whole content. */
  public JsonNode tree() {
    return json;
  }

  /** The SHA-256 of each file, by its path below the results folder. */
  public Map<String, String> outputs() {
    Map<String, String> outputs = new LinkedHashMap<>();
    json.path("outputs")
        .properties()
        .forEach(entry -> outputs.put(entry.getKey(), entry.getValue().asText()));
    return outputs;
  }

  /** A line for each file that is missing or has changed. */
  public List<String> faults() {
    List<String> faults = new ArrayList<>();
    outputs()
        .forEach(
            (relative, hash) -> {
              try {
                if (!Sha256.of(SafeFiles.inside(folder, relative)).equals(hash)) {
                  faults.add(relative + ": changed");
                }
              } catch (IOException e) {
                faults.add(
                    e instanceof NoSuchFileException ? relative + ": missing" : Faults.describe(e));
              }
            });
    return faults;
  }

  String jobId() {
    return json.path("job").asText();
  }

  String version() {
    return json.path("software").path("version").asText();
  }

  static Path path(Path folder, String name) {
    return folder.resolve(name).resolve(FILE);
  }

  static Set<String> outputsIfAny(Path folder, String name) {
    try {
      return Files.exists(path(folder, name)) ? read(folder, name).outputs().keySet() : Set.of();
    } catch (IOException e) {
      return Set.of();
    }
  }

  static String json(
      Job job,
      Header header,
      List<AuditEvent> events,
      List<?> metrics,
      Map<String, String> outputs) {
    AuditTrail.Run run = new AuditTrail.Run(events);
    Map<String, @Nullable Object> tree =
        Json.object("formatVersion", FORMAT_VERSION, "name", job.name(), "job", job.id());
    tree.putAll(HeaderJson.of(header));
    tree.put("metrics", metrics);
    tree.put(
        "warnings",
        events.stream()
            .filter(e -> e.level() == AuditEvent.Level.WARNING)
            .map(e -> e.step() + ": " + e.message())
            .toList());
    tree.put("recipe", job.recipe().toTree());
    tree.put("software", Json.object("name", "eegflow", "version", Version.NUMBER));
    tree.put(
        "source",
        Json.object(
            "file", job.source().file(),
            "format", run.detail(AuditEvent.READ, "format"),
            "sha256", job.source().sha256(),
            "sidecars", new TreeMap<>(job.source().sidecars())));
    tree.put("outputs", outputs);
    return Json.pretty(tree);
  }
}
