package org.eegflow.cli.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/** The registry's subjects and their versions. Threads may share it. */
final class SchemaStore {
  private final Map<String, List<Version>> subjects = new TreeMap<>();
  private final Map<Integer, Version> byId = new HashMap<>();
  private final Log log;

  /** One version of one subject. */
  record Version(String subject, int version, int id, String schema) {

    /** Follows from the schema's text, so it needs no storing. */
    UUID guid() {
      return UUID.nameUUIDFromBytes(schema.getBytes(UTF_8));
    }
  }

  /** Keeps a version before anyone learns its id. */
  interface Log {
    void append(Version version) throws IOException;
  }

  /** An answer other than success. The HTTP status is the first three digits of the code. */
  static final class Refusal extends RuntimeException {
    final int code;

    Refusal(int code, String message) {
      super(message);
      this.code = code;
    }
  }

  SchemaStore(List<Version> stored, Log log) {
    this.log = log;
    stored.stream().sorted(Comparator.comparingInt(Version::version)).forEach(this::remember);
  }

  synchronized Version register(String subject, String text) throws IOException {
    Schema schema = parse(text);
    String normal = schema.toString();
    List<Version> versions = subjects.getOrDefault(subject, List.of());
    Optional<Version> known = withText(versions, normal);
    if (known.isPresent()) {
      return known.get();
    } else if (!isCompatible(subject, text)) {
      throw new Refusal(
          409, "the schema cannot read what the latest version of " + subject + " wrote");
    }
    int id =
        withText(byId.values(), normal)
            .map(Version::id)
            .orElse(byId.keySet().stream().reduce(0, Math::max) + 1);
    Version version = new Version(subject, versions.size() + 1, id, normal);
    log.append(version);
    remember(version);
    return version;
  }

  /** Backward compatibility, which is Confluent's default. */
  synchronized boolean isCompatible(String subject, String text) {
    return !subjects.containsKey(subject)
        || SchemaCompatibility.checkReaderWriterCompatibility(
                    parse(text), parse(version(subject, "latest").schema()))
                .getType()
            == SchemaCompatibility.SchemaCompatibilityType.COMPATIBLE;
  }

  synchronized Version lookUp(String subject, String text) {
    return withText(versions(subject), parse(text).toString()).orElseThrow(SchemaStore::noSchema);
  }

  synchronized List<String> subjects() {
    return List.copyOf(subjects.keySet());
  }

  synchronized List<Version> versions(String subject) {
    if (!subjects.containsKey(subject)) {
      throw new Refusal(40401, "Subject '" + subject + "' not found.");
    }
    return List.copyOf(subjects.get(subject));
  }

  synchronized Version version(String subject, String which) {
    List<Version> versions = versions(subject);
    if (which.equals("latest") || which.equals("-1")) {
      return versions.get(versions.size() - 1);
    } else if (!which.matches("[1-9]\\d{0,8}")) {
      throw new Refusal(42202, "a version is a number from 1, or latest");
    } else if (Integer.parseInt(which) > versions.size()) {
      throw new Refusal(40402, "Version " + which + " not found.");
    }
    return versions.get(Integer.parseInt(which) - 1);
  }

  /** By its id or its GUID. */
  synchronized Version schema(String id) {
    return byId.values().stream()
        .filter(
            one ->
                id.equals(Integer.toString(one.id())) || id.equalsIgnoreCase(one.guid().toString()))
        .findFirst()
        .orElseThrow(SchemaStore::noSchema);
  }

  private void remember(Version version) {
    subjects.computeIfAbsent(version.subject(), subject -> new ArrayList<>()).add(version);
    byId.putIfAbsent(version.id(), version);
  }

  private static Optional<Version> withText(Collection<Version> versions, String normal) {
    return versions.stream().filter(one -> one.schema().equals(normal)).findFirst();
  }

  private static Schema parse(String text) {
    try {
      return new Schema.Parser().parse(text);
    } catch (RuntimeException e) {
      throw new Refusal(42201, "not a valid Avro schema: " + e.getMessage());
    }
  }

  private static Refusal noSchema() {
    return new Refusal(40403, "Schema not found");
  }
}
