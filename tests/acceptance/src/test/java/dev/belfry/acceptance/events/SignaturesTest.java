package dev.belfry.acceptance.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.annotations.EventName;
import dev.belfry.annotations.Events;
import dev.belfry.events.Results;
import dev.belfry.events.Schema;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.xml.sax.SAXException;

class SignaturesTest {
  interface Store<K, V> {
    void stored(K key, List<? extends V> values);

    V lookUp(K key);

    V peek();

    @EventName("store.emptied")
    void cleared() throws IOException, SAXException;

    void replaced();
  }

  interface Cache {
    void cleared() throws IOException;

    Object peek();
  }

  @Events
  interface Inherited extends Store<String, Number>, Cache, java.util.function.IntConsumer {
    @Override
    default void replaced() {}

    @Override
    String toString();
  }

  @Events
  interface Shapes {
    void none();

    void primitives(boolean a, byte b, short c, char d, int e, long f, float g, double h);

    void arrays(int[][] grid, List<String>[] lists);

    void varargs(String format, Object... values);

    Map<String, ? super Integer> wild(Map<?, ? extends List<? super Integer>> map);

    OptionalInt size();

    void read() throws IOException;
  }

  private final SignaturesTest_ShapesEmitter shapes = SignaturesTest_ShapesEmitter.create();
  private final List<Object> heard = new ArrayList<>();

  @Test
  void everyPrimitiveArrivesTypedAndByName() {
    shapes.on().primitives((a, b, c, d, e, f, g, h) -> heard.add(List.of(a, b, c, d, e, f, g, h)));

    shapes.emit().primitives(true, (byte) 1, (short) 2, 'c', 3, 4, 5, 6);
    shapes.bus().emit("primitives", true, (byte) 1, (short) 2, 'c', 3, 4, 5, 6);

    List<Object> expected = List.of(true, (byte) 1, (short) 2, 'c', 3, 4L, 5f, 6d);
    assertThat(heard).containsExactly(expected, expected);
  }

  @Test
  void arraysVarargsAndWildcardsArrive() {
    shapes.on().none(() -> heard.add("none"));
    shapes.on().arrays((grid, lists) -> heard.add(grid[0][1]));
    shapes.on().varargs((format, values) -> heard.add(List.of(values)));
    shapes.on().wild(map -> Map.of("size", map.size()));

    shapes.emit().none();
    shapes.emit().arrays(new int[][] {{1, 2}}, null);
    shapes.emit().varargs("f", 1, 2);
    shapes.collect().varargs("f");
    shapes.bus().emit("varargs", "f", new Object[] {3});

    assertThat(heard).containsExactly("none", 2, List.of(1, 2), List.of(), List.of(3));
    assertThat(shapes.emit().wild(Map.of()).get("size")).isEqualTo(0);
    assertThat(shapes.schema().event("arrays").orElseThrow().parameters())
        .extracting(parameter -> parameter.type().toString())
        .containsExactly("int[][]", "java.util.List<java.lang.String>[]");
  }

  @Test
  void emptyPrimitiveOptionalIsNoAnswer() {
    assertThat(shapes.emit().size()).isEmpty();
    shapes.on().size(OptionalInt::empty);
    shapes.on().size(() -> OptionalInt.of(2));
    assertThat(shapes.emit().size()).hasValue(2);
  }

  @Test
  void checkedExceptionIsThrownAsItIs() {
    IOException failure = new IOException();
    shapes
        .on()
        .read(
            () -> {
              throw failure;
            });

    assertThatThrownBy(() -> shapes.emit().read()).isSameAs(failure);
    assertThatThrownBy(() -> shapes.collect().read()).isSameAs(failure);
    assertThatThrownBy(() -> shapes.bus().emit("read")).isSameAs(failure);
  }

  @Test
  void methodsAreInheritedFromSeveralGenericAndCompiledInterfaces() throws IOException {
    SignaturesTest_InheritedEmitter store = SignaturesTest_InheritedEmitter.create();
    store.on().stored((key, values) -> heard.add(key.length() + values.get(0).intValue()));
    store.on().lookUp(String::length);
    store.on().accept(heard::add);
    store.on().cleared(() -> heard.add("cleared"));

    store.emit().stored("ab", List.of(1L));
    store.emit().accept(9);
    store.emit().cleared();
    Results<Number> found = store.collect().lookUp("abc");

    assertThat(heard).containsExactly(3, 9, "cleared");
    assertThat(found).containsExactly(3);
    Results<Number> narrowest = store.collect().peek();
    assertThat(narrowest).isEmpty();
    assertThat(store.schema().name()).isEqualTo("Inherited");
    assertThat(store.schema().events())
        .extracting(Schema.Entry::name)
        .containsExactlyInAnyOrder("stored", "lookUp", "peek", "store.emptied", "accept");
  }
}
