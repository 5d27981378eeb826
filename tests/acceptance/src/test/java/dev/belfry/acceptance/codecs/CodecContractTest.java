package dev.belfry.acceptance.codecs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.google.gson.annotations.SerializedName;
import dev.belfry.annotations.Events;
import dev.belfry.codec.Codec;
import dev.belfry.codec.DataType;
import dev.belfry.events.Emitter;
import dev.belfry.gson.GsonCodec;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.jackson2.Jackson2Codec;
import dev.belfry.outbox.Outbox;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every JSON codec does alike. */
@ParameterizedClass
@MethodSource("codecs")
class CodecContractTest {
  @Parameter Codec codec;

  static Stream<Codec> codecs() {
    return Stream.of(JacksonCodec.create(), Jackson2Codec.create(), GsonCodec.create());
  }

  sealed interface Shape {}

  record Circle(int radius) implements Shape {}

  record Drawing(String name, Map<String, List<Shape>> layers) {}

  record Box<T>(T held) {}

  record Empty() {}

  interface Operation<T> {}

  record Replace(String with) implements Operation<String> {}

  record Small(short count, boolean on) {}

  static class Animal {
    public String name = "cat";
  }

  static final class Dog extends Animal {
    public int tricks = 2;
  }

  enum Size {
    @JsonProperty("s")
    @SerializedName("s")
    SMALL
  }

  record Everything(
      String text,
      long whole,
      BigDecimal exact,
      Size size,
      UUID id,
      Instant at,
      OffsetDateTime local,
      LocalDate day,
      Duration time,
      Optional<String> some,
      Optional<String> none,
      Map<Integer, Set<Circle>> nested,
      Empty empty) {}

  private static final Everything ALL =
      new Everything(
          "<\u00e9\uD83D\uDD14\"\n",
          Long.MAX_VALUE,
          new BigDecimal("0.10000000000000000010"),
          Size.SMALL,
          new UUID(1, 2),
          Instant.parse("2030-01-01T00:00:00.000000001Z"),
          OffsetDateTime.parse("2030-01-01T00:00+02:00"),
          LocalDate.of(2030, 1, 2),
          Duration.ofMillis(1500),
          Optional.of("x"),
          Optional.empty(),
          Map.of(7, Set.of(new Circle(1))),
          new Empty());

  private String json(Object value, DataType<?> type) throws IOException {
    return new String(codec.encode(value, type), UTF_8);
  }

  @Test
  void whatOneWritesEveryOtherReads() throws IOException {
    DataType<Everything> type = DataType.of(Everything.class);
    byte[] written = codec.forMessages().encode(ALL, type);

    for (Codec other : codecs().toList()) {
      assertThat(other.forMessages().decode(written, type)).isEqualTo(ALL);
    }
    assertThat(json(new byte[] {1, 2}, DataType.of(byte[].class))).isEqualTo("\"AQI=\"");
    assertThat(json(7, DataType.of(int.class))).isEqualTo("7");
  }

  @Test
  void valueInAnyContainerKeepsItsOwnProperties() throws IOException {
    Shape circle = new Circle(1);
    DataType<Shape> shape = DataType.of(Shape.class);
    DataType<?> shapes = DataType.generic(List.class, shape);

    assertThat(
            List.of(
                json(circle, shape),
                json(List.of(circle), shapes),
                json(Set.of(circle), DataType.generic(Set.class, shape)),
                json(new Shape[] {circle}, DataType.of(Shape[].class)),
                json(
                    Map.of("k", List.of(circle)),
                    DataType.generic(Map.class, DataType.of(String.class), shapes)),
                json(Optional.of(circle), DataType.generic(Optional.class, shape)),
                json(
                    List.of(Optional.of(circle)),
                    DataType.generic(List.class, DataType.generic(Optional.class, shape))),
                json(new Box<>(circle), DataType.generic(Box.class, shape)),
                json(new Box<>(List.of(circle)), DataType.generic(Box.class, shapes))))
        .allSatisfy(json -> assertThat(json).contains("{\"radius\":1}"));
    DataType<?> operation = DataType.generic(Operation.class, DataType.of(String.class));
    assertThat(json(new Replace("x"), operation)).isEqualTo("{\"with\":\"x\"}");
    assertThat(json(List.of(new Replace("x")), DataType.generic(List.class, operation)))
        .contains("with");
    assertThat(json(List.of(new Dog()), DataType.listOf(Animal.class))).contains("tricks", "name");
  }

  @Test
  void genericTypesNullAndUnknownPropertiesAreRead() throws IOException {
    DataType<Box<List<Circle>>> type = DataType.generic(Box.class, DataType.listOf(Circle.class));

    assertThat(codec.decode("{\"held\":[{\"radius\":1,\"new\":[]}]}".getBytes(UTF_8), type))
        .isEqualTo(new Box<>(List.of(new Circle(1))));
    assertThat(codec.decode("null".getBytes(UTF_8), type)).isNull();
    assertThat(json(null, type)).isEqualTo("null");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"whole\":1.5}",
        "{\"whole\":9007199254740993.5}",
        "{\"whole\":1,\"size\":\"xl\"}",
        "{\"whole\":1,\"at\":\"soon\"}",
        "{\"whole\":1",
        "{\"whole\":1} x",
        "{whole:1}",
        "[]"
      })
  void whatDoesNotFitIsAnIoException(String json) {
    assertThatIOException()
        .isThrownBy(() -> codec.decode(json.getBytes(UTF_8), DataType.of(Everything.class)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"{\"count\":40000,\"on\":true}", "{\"count\":1,\"on\":\"yes\"}"})
  void valueIsNotBentToFit(String json) {
    assertThatIOException()
        .isThrownBy(() -> codec.decode(json.getBytes(UTF_8), DataType.of(Small.class)));
  }

  @Events("plain")
  interface Plain {
    void happened(Everything all, Box<Circle> box, int[] counts);
  }

  @Events("art")
  interface Art {
    void drawn(Drawing drawing);
  }

  private Outbox outbox(Emitter<?> shared) {
    JdbcDataSource database = new JdbcDataSource();
    database.setURL("jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=5");
    return Outbox.builder(database).codec(codec).share(shared).build();
  }

  @Test
  void typeThatCouldNotBeReadBackIsRefusedWhenAnOutboxIsBuilt() {
    outbox(CodecContractTest_PlainEmitter.create()).close();

    if (codec instanceof JacksonCodec) {
      outbox(CodecContractTest_ArtEmitter.create()).close();
    } else {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> outbox(CodecContractTest_ArtEmitter.create()))
          .withMessageContainingAll("'drawing' of 'art.drawn'", "Shape", "JacksonCodec");
    }
  }
}
