package dev.belfry.nats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.belfry.nats.ParcelEvents.Parcel;
import io.cloudevents.CloudEvent;
import io.cloudevents.core.builder.CloudEventBuilder;
import io.cloudevents.jackson.JsonFormat;
import io.nats.client.Message;
import io.nats.client.impl.Headers;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

class MessageFormatTest extends WithBroker {
  private static final Parcel INNER =
      new Parcel(
          new UUID(0, 2),
          ParcelEvents.Size.SMALL,
          BigDecimal.ONE,
          Instant.EPOCH,
          Duration.ZERO,
          List.of(),
          "é");
  private static final Parcel PARCEL =
      new Parcel(
          new UUID(0, 1),
          ParcelEvents.Size.LARGE,
          new BigDecimal("0.10000000000000000001"),
          Instant.EPOCH,
          Duration.ofHours(2),
          List.of(INNER),
          null);
  private static final String SCANNED =
      "{\"specversion\":\"1.0\",\"id\":\"1\",\"source\":\"x\",\"type\":\"parcel.scanned\",\"schemaversion\":\"1.2.0\",\"data\":{\"number\":7}}";

  private Node node;

  @BeforeEach
  void share() throws Exception {
    node = node();
    node.share();
  }

  /** A message as a released version wrote it. It must always be readable. */
  private static String sample() throws IOException {
    return Files.readString(Path.of("src/test/formats/message-1.json")).strip();
  }

  private Message sent() throws InterruptedException {
    io.nats.client.Subscription wire = node.connection.subscribe("belfry.>");
    node.parcels.emit().posted(PARCEL, Map.of("n", Long.MAX_VALUE), new byte[] {1, 2});
    return wire.nextMessage(Duration.ofSeconds(30));
  }

  @Test
  void storedSampleIsReadWhole() throws IOException {
    CompletableFuture<ParcelEventsPayload.Posted> posted =
        node.parcels.next(ParcelEventsPayload.Posted.class);
    node.connection.publish("belfry.parcel.posted", sample().getBytes(UTF_8));

    assertThat(posted.join().parcel()).isEqualTo(PARCEL);
    assertThat(posted.join().counts()).isEqualTo(Map.of("n", Long.MAX_VALUE));
    assertThat(posted.join().label()).containsExactly(1, 2);
  }

  @Test
  void messageIsWrittenAsTheSampleIs() throws Exception {
    Message message = sent();
    String varying = "\"(source|id|time)\":\"(urn:uuid:[^\"]*|[^\"]*-\\d{1,3}|2[^\"]*Z)\"";

    assertThat(message.getSubject()).isEqualTo("belfry.parcel.posted");
    assertThat(message.getHeaders().getFirst("Content-Type"))
        .isEqualTo("application/cloudevents+json");
    assertThat(new String(message.getData(), UTF_8).replaceAll(varying, "$1"))
        .isEqualTo(sample().replaceAll(varying, "$1"));
  }

  @Test
  void sdkReadsOursAndTheCatalogueDescribesIt() throws Exception {
    Message message = sent();
    CloudEvent event = new JsonFormat().deserialize(message.getData());
    assertThat(
            List.of(
                event.getType(),
                event.getExtension("schemaversion"),
                event.getSpecVersion().toString()))
        .containsExactly("parcel.posted", "1.2.0", "1.0");

    ObjectNode catalogue =
        (ObjectNode)
            JsonMapper.shared()
                .readTree(
                    getClass()
                        .getResourceAsStream(
                            "/META-INF/asyncapi/" + ParcelEvents.class.getName() + ".json"));
    ObjectNode payload =
        (ObjectNode) catalogue.at("/channels/parcel.posted/messages/parcel.posted/payload");
    com.networknt.schema.Schema schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
            .getSchema(payload.set("components", catalogue.get("components")));
    String data = new String(message.getData(), UTF_8);
    assertThat(catalogue.at("/channels/parcel.posted/address").asString())
        .isEqualTo(message.getSubject());
    assertThat(schema.validate(data, InputFormat.JSON)).isEmpty();
    assertThat(schema.validate(data.replace("SMALL", "TINY"), InputFormat.JSON)).isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eventThatTheSdkWroteIsTakenIn(boolean asBase64) {
    CloudEvent event =
        CloudEventBuilder.v1()
            .withId("1")
            .withSource(URI.create("/sdk"))
            .withType("parcel.noted")
            .withData("application/json", "{ \"te\\u0078t\" : \"a \\\"}\" }".getBytes(UTF_8))
            .build();

    node.connection.publish(
        "belfry.parcel.noted", new JsonFormat(asBase64, false).serialize(event));

    node.await("parcel.noted[a \"}]");
    assertThat(node.errors).isEmpty();
  }

  @Test
  void binaryModeIsTakenInWithItsId() {
    CompletableFuture<String> id = new CompletableFuture<>();
    node.parcels.on("parcel.scanned", event -> id.complete(event.id()));
    Headers headers =
        new Headers()
            .put("CE-SpecVersion", "1.0")
            .put("ce-type", "parcel.scanned")
            .put("ce-source", "/x")
            .put("ce-id", "a%20b+");

    node.connection.publish("belfry.parcel.scanned", headers, "{\"number\":7}".getBytes(UTF_8));

    assertThat(id.join()).isEqualTo("a b+");
    assertThat(node.heard).containsExactly("parcel.scanned[7]");
  }

  @Test
  void newerMinorVersionIsToleratedAndNoClassNameIsHonoured() {
    String newer = SCANNED.replace("1.2.0", "1.9.0");
    node.connection.publish(
        "belfry.parcel.weighed", newer.replace("scanned", "weighed").getBytes(UTF_8));
    node.connection.publish(
        "belfry.parcel.scanned", newer.replace("7}", "7,\"by\":[{}]},\"extra\":1").getBytes(UTF_8));
    node.connection.publish(
        "belfry.parcel.carried",
        newer
            .replace("scanned", "carried")
            .replace("\"number\":7", "\"anything\":{\"@class\":\"java.io.File\"}")
            .getBytes(UTF_8));

    node.await("parcel.carried[{@class=java.io.File}]");
    assertThat(node.heard).hasSize(2).startsWith("parcel.scanned[7]");
    assertThat(node.errors).isEmpty();
  }

  @Test
  void badMessageIsReportedWithItsSubjectAndTheNextIsHandled() {
    Map<String, String> causes = new LinkedHashMap<>();
    causes.put(SCANNED.replace("1.2.0", "10.0.0"), "major version");
    causes.put(SCANNED.substring(0, 40), "malformed");
    causes.put(SCANNED + "x", "malformed");
    causes.put("", "malformed");
    causes.put("{\"a\":" + "[".repeat(100_000), "less nesting");
    causes.put("{}", "no CloudEvent");
    causes.put(SCANNED.replace("number", "count"), "'number' is missing");
    causes.put(SCANNED.replace("7", "\"seven\""), "'number' is no int");
    causes.put(SCANNED.replace("7", "null"), "'number' is no int");
    causes.put(SCANNED.replace("scanned", "noted"), "another subject");
    causes.put(SCANNED.replace("scanned", "scaned"), "does not have");

    Stream.concat(causes.keySet().stream(), Stream.of(SCANNED))
        .forEach(text -> node.connection.publish("belfry.parcel.scanned", text.getBytes(UTF_8)));
    node.await("parcel.scanned[7]");

    assertThat(node.errors)
        .zipSatisfy(
            causes.values(),
            (error, cause) ->
                assertThat(error).hasMessageContainingAll("belfry.parcel.scanned", cause));
    assertThat(node.heard).hasSize(1);
  }
}
