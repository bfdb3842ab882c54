package org.eegflow.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.eegflow.avro.DeadLetter;
import org.eegflow.avro.FeedChunk;
import org.eegflow.avro.FeedEnd;
import org.eegflow.avro.FeedRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AvroSerdeTest {
  private static final float[][] ROWS = {{1f, -2f}, {0.5f, 0f}};
  private static final FeedRecord CHUNK =
      new FeedRecord("s1", new FeedChunk(300L, SampleBytes.pack(ROWS, 0, 2)));

  /** Worked out from Avro's specification. Lengths, union branches and longs are zigzag varints. */
  private static final String CHUNK_HEX =
      "04 7331" // the session: 2 bytes, "s1"
          + "02" // the union's branch 1
          + "d804" // 300
          + "20 0000803f 000000c0 0000003f 00000000"; // 16 bytes: 1, -2, 0.5, 0

  private static final String ID_258 = "00 00000102";
  private static final String GUID = "01 00112233445566778899aabbccddeeff";

  private final MockRegistry registry = new MockRegistry();
  private final AvroSerde<FeedRecord> serde = new AvroSerde<>(FeedRecord.class, registry.client());

  @BeforeEach
  void register() {
    String schema = RegistryClient.portable(FeedRecord.getClassSchema());
    registry.answer("POST /subjects/eeg.feeds-value/versions", 200, "{\"id\":258}");
    registry.serveSchema("/schemas/ids/258", schema);
    registry.serveSchema("/schemas/guids/00112233-4455-6677-8899-aabbccddeeff", schema);
    registry.serveSchema("/schemas/ids/3", DeadLetter.getClassSchema().toString());
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  @Test
  void writesAZeroByteABigEndianIdAndAvroBinary() {
    assertThat(serde.serializer().serialize("eeg.feeds", CHUNK))
        .isEqualTo(bytes(ID_258 + CHUNK_HEX));
  }

  @Test
  void readsTheIdFormAndTheGuidForm() {
    assertThat(serde.decode(bytes(ID_258 + CHUNK_HEX))).isEqualTo(CHUNK);
    FeedChunk chunk = (FeedChunk) serde.decode(bytes(GUID + CHUNK_HEX)).getBody();
    assertThat(chunk.getFirstSample()).isEqualTo(300);
    assertThat(SampleBytes.unpack(chunk.getSamples(), 2)).isDeepEqualTo(ROWS);
  }

  @ParameterizedTest
  @CsvSource({ID_258, GUID})
  void readsABareValueWhoseSchemaIsNamedInAHeader(String id) {
    Headers headers = new RecordHeaders().add("__value_schema_id", bytes(id));
    assertThat(serde.deserializer().deserialize("eeg.feeds", headers, bytes(CHUNK_HEX)))
        .isEqualTo(CHUNK);
  }

  @Test
  void fillsInWhatAWritersSchemaLacksAndSkipsWhatItAdds() {
    registry.serveSchema(
        "/schemas/ids/9",
        """
        {"type": "record", "name": "FeedRecord", "namespace": "org.eegflow.avro", "fields": [
          {"name": "ward", "type": "int"},
          {"name": "session", "type": "string"},
          {"name": "body", "type": [{"type": "record", "name": "FeedEnd", "fields": []}]}]}
        """);
    assertThat(serde.decode(bytes("00 00000009 0e 047331 00")))
        .isEqualTo(new FeedRecord("s1", new FeedEnd("")));
  }

  @Test
  void passesTombstonesThrough() {
    assertThat(serde.serializer().serialize("eeg.feeds", null)).isNull();
    assertThat(serde.deserializer().deserialize("eeg.feeds", null)).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "'', wire format",
    "4d61726b65722121, wire format", // "Marker!!"
    "00 000001, wire format",
    "01 00112233, wire format",
    "00 00000063 084d61726b, Schema not found",
    "00 00000003 084d61726b, 'holds a DeadLetter, not a FeedRecord'",
    ID_258 + "084d61726b, not a valid FeedRecord",
    ID_258 + "084d61726b 0e, not a valid FeedRecord",
    ID_258 + CHUNK_HEX + "00, not a valid FeedRecord"
  })
  void refusesOtherBytesForGoodAndQuotesNone(String hex, String reason) {
    assertThatThrownBy(() -> serde.decode(bytes(hex)))
        .isExactlyInstanceOf(SerializationException.class)
        .hasMessageContaining(reason)
        .hasMessageNotContaining("Mark");
  }

  private static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex.replace(" ", ""));
  }
}
