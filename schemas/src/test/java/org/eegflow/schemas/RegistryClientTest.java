package org.eegflow.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.kafka.common.errors.SerializationException;
import org.eegflow.avro.AuditRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegistryClientTest {
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final String URL = "schema.registry.url";
  private static final Schema SCHEMA = AuditRecord.getClassSchema();

  private final MockRegistry registry = new MockRegistry();

  @AfterEach
  void stop() {
    registry.close();
  }

  @Test
  void registersAPlainSchemaOnceUnderTheUrlsPath() throws IOException {
    registry.answer("POST /apis/ccompat/subjects/eeg.audit-value/versions", 200, "{\"id\":7}");
    RegistryClient client =
        new RegistryClient(Map.of(URL, "http://" + registry.address() + "/apis/ccompat/"));

    assertThat(client.idOf("eeg.audit-value", SCHEMA)).isEqualTo(7);
    assertThat(client.idOf("eeg.audit-value", SCHEMA)).isEqualTo(7);

    assertThat(registry.requests).hasSize(1);
    MockRegistry.Request request = registry.requests.get(0);
    assertThat(request.headers().getFirst("Content-Type")).isEqualTo(MEDIA_TYPE);
    assertThat(request.headers().getFirst("Accept")).isEqualTo(MEDIA_TYPE);
    assertThat(request.headers().getFirst("Authorization")).isNull();
    String sent = new ObjectMapper().readTree(request.body()).path("schema").asText();
    assertThat(sent).doesNotContain("avro.java");
    assertThat(SchemaNormalization.toParsingForm(new Schema.Parser().parse(sent)))
        .isEqualTo(SchemaNormalization.toParsingForm(SCHEMA));
  }

  @Test
  void onlyLooksASchemaUpWhenAutoRegisterIsOff() {
    registry.answer(
        "POST /subjects/known-value", 200, "{\"subject\":\"known-value\",\"version\":2,\"id\":11}");
    RegistryClient client =
        new RegistryClient(
            Map.of(URL, "http://" + registry.address(), "auto.register.schemas", false));

    assertThat(client.idOf("known-value", SCHEMA)).isEqualTo(11);
    assertThatThrownBy(() -> client.idOf("new-value", SCHEMA))
        .hasMessageContaining("refuses /subjects/new-value");
    assertThat(registry.requests)
        .extracting(MockRegistry.Request::line)
        .containsExactly("POST /subjects/known-value", "POST /subjects/new-value");
  }

  /** The first is RFC 7617's example; the third is Base64 of {@code a:p@ss+:w}. */
  @ParameterizedTest
  @CsvSource({
    "'', basic.auth.user.info, Aladdin:open sesame, Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==",
    "Aladdin:open%20sesame@, other, '', Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==",
    "a:p%40ss+:w@, other, '', Basic YTpwQHNzKzp3",
    "a:b@, bearer.auth.token, abc.def, Bearer abc.def"
  })
  void sendsCredentialsFromASettingOrTheUrl(
      String inUrl, String setting, String value, String header) {
    registry.serveSchema("/schemas/ids/1", "\"long\"");
    new RegistryClient(Map.of(URL, "http://" + inUrl + registry.address(), setting, value))
        .schemaOf(1);
    assertThat(registry.requests.get(0).headers().getFirst("Authorization")).isEqualTo(header);
  }

  @Test
  void keepsThePasswordOutOfItsMessages() {
    RegistryClient client =
        new RegistryClient(Map.of(URL, "http://ann:hunter2@" + registry.address()));
    registry.answer(
        "GET /schemas/ids/1", 401, "{\"error_code\":401,\"message\":\"hunter2 is wrong\"}");
    assertThatThrownBy(() -> client.schemaOf(1))
        .hasMessage(
            "the schema registry at http://"
                + registry.address()
                + " answers HTTP 401; check the credentials");
  }

  @Test
  void callsAStoppedRegistryUnavailableAndKeepsThePasswordOut() {
    RegistryClient client;
    try (MockRegistry stopped = new MockRegistry()) {
      client = new RegistryClient(Map.of(URL, "http://ann:hunter2@" + stopped.address()));
    }
    assertThatThrownBy(() -> client.schemaOf(1))
        .isInstanceOf(RegistryUnavailableException.class)
        .hasMessageContaining("cannot reach")
        .hasMessageNotContaining("hunter2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ann:hunter2@registry",
        "http://ann:hunter2 @registry",
        "http://ann:hunter2@a,http://b",
        "http://ann:hunter2/x@registry",
        "http://ann:hunter2#x@registry",
        "http://ann:hunter2?x@registry",
        ""
      })
  void refusesAnAddressThatIsNotOneUrlWithoutRepeatingIt(String address) {
    assertThatThrownBy(() -> new RegistryClient(Map.of(URL, address)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("must be one URL")
        .hasMessageNotContaining("hunter2")
        .hasNoCause();
  }

  @ParameterizedTest
  @CsvSource({"404, 40403", "409, 40901", "422, 42201"})
  void takesTheRegistrysOwnRefusalAsFinal(int status, int code) {
    registry.answer(
        "GET /schemas/ids/1", status, "{\"error_code\":" + code + ",\"message\":\"no\"}");
    assertThatThrownBy(() -> registry.client().schemaOf(1))
        .isExactlyInstanceOf(SerializationException.class)
        .hasMessage("the schema registry refuses /schemas/ids/1: no");
  }

  @ParameterizedTest
  @CsvSource({
    "404, <html>a proxy</html>",
    "500, '{\"error_code\":50001}'",
    "503, busy",
    "429, slow",
    "302, moved",
    "200, <html>sign in</html>",
    "200, {}"
  })
  void takesAnyOtherFaultAsPassingAndAsksAgain(int status, String body) {
    RegistryClient client = registry.client();
    registry.answer("GET /schemas/ids/1", status, body);
    registry.answer("POST /subjects/s/versions", status, body);
    assertThatThrownBy(() -> client.schemaOf(1)).isInstanceOf(RegistryUnavailableException.class);
    assertThatThrownBy(() -> client.idOf("s", SCHEMA))
        .isInstanceOf(RegistryUnavailableException.class);

    registry.serveSchema("/schemas/ids/1", "\"long\"");
    assertThat(client.schemaOf(1).getType()).isEqualTo(Schema.Type.LONG);
    assertThat(registry.requests)
        .extracting(MockRegistry.Request::line)
        .doesNotContain("GET /elsewhere");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"schemaType\":\"PROTOBUF\"", "\"references\":[{\"name\":\"other\"}]"})
  void refusesASchemaThatIsNotSelfContainedAvro(String field) {
    registry.answer("GET /schemas/ids/1", 200, "{\"schema\":\"\\\"long\\\"\"," + field + "}");
    assertThatThrownBy(() -> registry.client().schemaOf(1))
        .isExactlyInstanceOf(SerializationException.class)
        .hasMessageContaining("not one self-contained Avro schema");
  }
}
