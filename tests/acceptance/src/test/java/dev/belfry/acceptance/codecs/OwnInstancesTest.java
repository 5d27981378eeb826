package dev.belfry.acceptance.codecs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import com.squareup.moshi.Moshi;
import dev.belfry.codec.Codec;
import dev.belfry.codec.DataType;
import dev.belfry.gson.GsonCodec;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.jackson2.Jackson2Codec;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;

/** A codec from a user's own instance has that instance's settings. */
class OwnInstancesTest {
  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
  @JsonSubTypes(@JsonSubTypes.Type(value = Circle.class, name = "circle"))
  interface Shape {}

  record Circle(int outerRadius) implements Shape {}

  static final class OnlyFromText {
    public final String text;

    public OnlyFromText(String text) {
      this.text = text;
    }
  }

  record Drawing(Shape first, List<Shape> rest) {}

  private static String json(Codec codec, Object value, DataType<?> type) throws IOException {
    return new String(codec.encode(value, type), UTF_8);
  }

  @Test
  void itemsKeepTheirTypeIdsAndTheMappersNames() throws IOException {
    var two =
        new com.fasterxml.jackson.databind.ObjectMapper()
            .setPropertyNamingStrategy(
                com.fasterxml.jackson.databind.PropertyNamingStrategies.SNAKE_CASE);
    var three =
        JsonMapper.builder().propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE).build();

    for (Codec codec : List.of(Jackson2Codec.create(two), JacksonCodec.create(three))) {
      assertThat(json(codec, List.of(new Circle(1)), DataType.listOf(Shape.class)))
          .isEqualTo("[{\"kind\":\"circle\",\"outer_radius\":1}]");
      codec.checkMessageType(DataType.of(Drawing.class));
    }
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> Jackson2Codec.create(two).checkMessageType(DataType.listOf(Instant.class)));
  }

  @Test
  void classThatIsWrittenAsAnObjectAndMadeFromTextIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Jackson2Codec.create().checkMessageType(DataType.of(OnlyFromText.class)));
  }

  @Test
  void wrapperAtTheRootKeepsItsName() throws IOException {
    var two =
        new com.fasterxml.jackson.databind.ObjectMapper()
            .enable(com.fasterxml.jackson.databind.SerializationFeature.WRAP_ROOT_VALUE);
    var three =
        JsonMapper.builder()
            .enable(tools.jackson.databind.SerializationFeature.WRAP_ROOT_VALUE)
            .build();

    for (Codec codec : List.of(Jackson2Codec.create(two), JacksonCodec.create(three))) {
      assertThat(json(codec, List.of(new Circle(1)), DataType.listOf(Shape.class)))
          .isEqualTo("{\"List\":[{\"kind\":\"circle\",\"outerRadius\":1}]}");
    }
  }

  @Test
  void adapterOfAParentIsUsedAndMakesItFitForMessages() throws IOException {
    JsonSerializer<Shape> tagging = (shape, type, context) -> new JsonPrimitive("a shape");
    Codec codec =
        GsonCodec.create(new GsonBuilder().registerTypeAdapter(Shape.class, tagging).create());

    assertThat(json(codec, new Circle(1), DataType.of(Shape.class))).isEqualTo("\"a shape\"");
    codec.checkMessageType(DataType.of(Drawing.class));
    for (DataType<?> type :
        List.of(
            DataType.of(Instant.class),
            DataType.listOf(Object.class),
            DataType.of(List.class),
            DataType.generic(Map.class, DataType.of(Circle.class), DataType.of(String.class)))) {
      assertThatIllegalArgumentException().isThrownBy(() -> codec.checkMessageType(type));
    }
  }

  @Test
  void typeEqualsTheJdksOwnAndServesMoshi() throws IOException {
    var jdks = new TypeReference<Map.Entry<String, List<Integer>[]>>() {}.getType();
    var ours =
        DataType.generic(
                Map.Entry.class,
                DataType.of(String.class),
                DataType.generic(List[].class, DataType.of(Integer.class)))
            .toType();

    assertThat(ours).isEqualTo(jdks).hasSameHashCodeAs(jdks);
    assertThat(jdks).isEqualTo(ours);
    assertThat(
            new Moshi.Builder()
                .build()
                .adapter(DataType.listOf(Long.class).toType())
                .fromJson("[1]"))
        .isEqualTo(List.of(1L));
  }
}
