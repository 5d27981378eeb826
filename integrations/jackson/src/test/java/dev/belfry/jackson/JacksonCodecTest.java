package dev.belfry.jackson;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.belfry.codec.DataType;
import dev.belfry.events.Bus;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class JacksonCodecTest {
  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
  @JsonSubTypes(@JsonSubTypes.Type(value = Circle.class, name = "circle"))
  interface Shape {}

  record Circle(int radius) implements Shape {}

  record Page<T>(List<T> items) {}

  record Cart(List<Circle> circles, Instant at) {}

  private final JacksonCodec codec = JacksonCodec.create();

  @Test
  void genericTypesAreReadAsDeclared() throws IOException {
    DataType<Page<Circle>[]> type = DataType.generic(Page[].class, DataType.of(Circle.class));
    byte[] json =
        "[{\"items\":[{\"kind\":\"circle\",\"radius\":2,\"unknown\":1}]}]".getBytes(UTF_8);

    assertThat(codec.decode(json, type)).containsExactly(new Page<>(List.of(new Circle(2))));
  }

  @Test
  void subtypesKeepTheirPropertiesAndTypeIds() throws IOException {
    String circle = "{\"kind\":\"circle\",\"radius\":2}";

    assertThat(codec.encode(new Circle(2), DataType.of(Shape.class)))
        .asString(UTF_8)
        .isEqualTo(circle);
    assertThat(codec.encode(List.of(new Circle(2)), DataType.listOf(Shape.class)))
        .asString(UTF_8)
        .isEqualTo("[" + circle + "]");
  }

  @Test
  void malformedJsonIsAnIoException() {
    assertThatThrownBy(() -> codec.decode("{} x".getBytes(UTF_8), DataType.of(Object.class)))
        .isInstanceOf(IOException.class);
  }

  @Test
  void copierCopiesUsersTypesDeeplyAndRefusesGenericOnes() {
    Bus bus = Bus.builder().lenient().copies().copier(codec.copier()).build();
    List<Object> heard = new ArrayList<>();
    bus.on("cart", event -> heard.addAll(event.args()));
    Cart cart = new Cart(new ArrayList<>(List.of(new Circle(1))), Instant.EPOCH);

    bus.emit("cart", List.of(cart));
    cart.circles.clear();

    assertThat(heard).containsExactly(List.of(new Cart(List.of(new Circle(1)), Instant.EPOCH)));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> bus.emit("cart", new Page<>(List.of())))
        .withMessageContaining("is generic");
  }
}
