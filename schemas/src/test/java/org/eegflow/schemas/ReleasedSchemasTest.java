package org.eegflow.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.specific.SpecificData;
import org.eegflow.avro.StageRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** To store a new version's copy: {@code mvn -pl schemas test -Deegflow.release=0.2.0}. */
class ReleasedSchemasTest {
  private static final Path RELEASED = Path.of("released");

  @BeforeAll
  static void storeANewVersionIfAsked() throws IOException {
    String version = System.getProperty("eegflow.release", "");
    if (!version.isEmpty()) {
      // This fails for a version that exists, whose copy must never change.
      Path folder = Files.createDirectory(Files.createDirectories(RELEASED).resolve(version));
      for (Map.Entry<String, Schema> file : today().entrySet()) {
        String json =
            new ObjectMapper().readTree(RegistryClient.portable(file.getValue())).toPrettyString();
        Files.writeString(folder.resolve(file.getKey()), json + "\n");
      }
    }
  }

  @Test
  void todayReadsEveryReleasedVersionAndEachOfThemReadsToday() throws IOException {
    for (Path file : released()) {
      Schema now =
          Objects.requireNonNull(
              today().get(String.valueOf(file.getFileName())), "the topic of " + file + " is gone");
      assertThat(conflicts(new Schema.Parser().parse(file.toFile()), now))
          .as(file.toString())
          .isEmpty();
    }
  }

  @Test
  void everyRecordKeepsTheConstructorThatItWasReleasedWith() throws IOException {
    for (Path file : released()) {
      for (Schema then : recordsIn(new Schema.Parser().parse(file.toFile())).toList()) {
        assertThat(SpecificData.get().getClass(then).getConstructors())
            .as(then.getName() + " belongs in record.vm")
            .anyMatch(constructor -> constructor.getParameterCount() == then.getFields().size());
      }
    }
  }

  @Test
  void aFieldWithNoDefaultIsAConflictWhetherAddedOrRemoved() {
    Schema without = record("");
    Schema required = record("{\"name\":\"ward\",\"type\":\"int\"}");
    assertThat(conflicts(without, required)).isNotEmpty();
    assertThat(conflicts(required, without)).isNotEmpty();
    assertThat(conflicts(without, record("{\"name\":\"ward\",\"type\":\"int\",\"default\":0}")))
        .isEmpty();
  }

  @Test
  void everyRecordSaysWhatItIs() {
    List<Schema> records =
        today().values().stream().flatMap(ReleasedSchemasTest::recordsIn).toList();
    assertThat(records).extracting(Schema::getName).contains("FeedChannel", "TableCell");
    assertThat(records)
        .allSatisfy(record -> assertThat(record.getDoc()).as(record.getName()).isNotBlank());
  }

  private static List<Path> released() throws IOException {
    try (Stream<Path> all = Files.walk(RELEASED)) {
      List<Path> files = all.filter(file -> file.toString().endsWith(".avsc")).toList();
      assertThat(files).contains(RELEASED.resolve("0.1.0/feeds.avsc"));
      return files;
    }
  }

  /** Each topic's schema, by the name of its file. */
  private static Map<String, Schema> today() {
    Map<String, Schema> schemas = new TreeMap<>(Map.of("stage.avsc", StageRecord.getClassSchema()));
    for (Topic topic : Topic.values()) {
      schemas.put(
          topic.withPrefix("") + ".avsc",
          SpecificData.getForClass(topic.type()).getSchema(topic.type()));
    }
    return schemas;
  }

  private static List<SchemaCompatibility.Incompatibility> conflicts(Schema one, Schema other) {
    List<SchemaCompatibility.Incompatibility> found = new ArrayList<>();
    found.addAll(
        SchemaCompatibility.checkReaderWriterCompatibility(one, other)
            .getResult()
            .getIncompatibilities());
    found.addAll(
        SchemaCompatibility.checkReaderWriterCompatibility(other, one)
            .getResult()
            .getIncompatibilities());
    return found;
  }

  private static Stream<Schema> recordsIn(Schema schema) {
    return switch (schema.getType()) {
      case RECORD ->
          Stream.concat(
              Stream.of(schema),
              schema.getFields().stream().flatMap(field -> recordsIn(field.schema())));
      case UNION -> schema.getTypes().stream().flatMap(ReleasedSchemasTest::recordsIn);
      case ARRAY -> recordsIn(schema.getElementType());
      case MAP -> recordsIn(schema.getValueType());
      default -> Stream.empty();
    };
  }

  private static Schema record(String fields) {
    return new Schema.Parser()
        .parse("{\"type\":\"record\",\"name\":\"Bed\",\"fields\":[" + fields + "]}");
  }
}
