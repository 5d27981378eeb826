package dev.belfry.acceptance.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.belfry.acceptance.Plugins;
import dev.belfry.annotations.Events;
import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.events.Subscription;
import dev.belfry.plugins.PluginDescriptor;
import dev.belfry.plugins.PluginHost;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A bus makes an event's parts when they are first needed, and nothing shows of that. */
class LazyPartsTest {
  @Events("five")
  interface Five {
    void a(String text);

    void b(String text);

    void c(String text);

    void d(String text);

    /** Has the name of what the emitter would call for {@code a}. */
    void aSlot();
  }

  private final List<String> heard = new ArrayList<>();

  @Test
  void newEmitterTakesAtMost200Bytes() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Object[] kept = new Object[1000];
    kept[0] = LazyPartsTest_FiveEmitter.create();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < kept.length; i++) {
      kept[i] = LazyPartsTest_FiveEmitter.create();
    }

    assertThat((threads.getCurrentThreadAllocatedBytes() - before) / kept.length)
        .isBetween(50L, 200L);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 50})
  void patternsKeepTheirOrderAtAnEventThatIsUsedLater(int others) {
    LazyPartsTest_FiveEmitter five = LazyPartsTest_FiveEmitter.create();
    IntStream.range(0, others)
        .forEach(i -> five.bus().on("other." + i + ".*", event -> heard.add("other")));
    five.on("five.*", event -> heard.add("emitter"));
    five.bus().on("**", event -> heard.add("bus"));
    five.on("five.a, five.b", event -> heard.add("two")).close();
    five.bus().on("five.a", event -> heard.add("name"));
    five.on().a(text -> heard.add("typed"));

    five.emit().a("x");
    five.bus().emit("five.b", "x");

    assertThat(heard).containsExactly("emitter", "bus", "name", "typed", "emitter", "bus");
  }

  @Test
  void offSeesTheEventsThatAPatternHasYetToHear() {
    LazyPartsTest_FiveEmitter five = LazyPartsTest_FiveEmitter.create();
    Consumer<Event<LazyPartsTest_FivePayload>> listener = event -> heard.add(event.name());
    Subscription wide = five.on("five.*", listener);
    Subscription narrow = five.on("five.a, five.b", event -> {});

    five.off("five.a");
    assertThat(List.of(wide, narrow)).allMatch(Subscription::isActive);
    five.bus().off("five.a, five.b");
    assertThat(narrow.isActive()).isFalse();
    assertThat(five.listenerCount("five.d")).isOne();
    assertThat(five.off(listener)).isTrue();
  }

  @Test
  void emittersPatternHearsNoOtherSchemaAndNoUndeclaredName() {
    Bus bus = Bus.builder().lenient().build();
    LazyPartsTest_FiveEmitter.of(bus).on("**", event -> heard.add(event.name()));

    RegisterTest_GameEmitter.of(bus).emit().ticked(1);
    bus.emit("five.unknown");
    bus.emit("five.c", "x");

    assertThat(heard).containsExactly("five.c");
    assertThat(bus.listenerCount("five.unknown")).isZero();
  }

  @Test
  void eventThatIsFirstUsedAfterItsSchemaHasLeftIsRefused() {
    Bus view = Bus.create().view();
    LazyPartsTest_FiveEmitter five = LazyPartsTest_FiveEmitter.of(view);
    view.close();

    assertThatThrownBy(() -> five.emit().b("x")).hasMessageContaining("was attached is closed");
  }

  @Test
  void eventThatIsFirstUsedDuringAPauseIsDropped() {
    LazyPartsTest_FiveEmitter five = LazyPartsTest_FiveEmitter.create();
    five.bus().pause();

    five.emit().b("x");

    assertThat(five.bus().droppedCount()).isOne();
  }

  @Test
  void viewsMayBeNestedToAnyDepth() {
    Bus bus = Bus.create();
    Bus outer = bus.view();
    Bus inner = outer;
    for (int i = 0; i < 30_000; i++) {
      inner = inner.view();
    }
    Subscription deep = LazyPartsTest_FiveEmitter.of(inner).on().a(heard::add);

    outer.close();

    assertThat(deep.isActive()).isFalse();
    assertThat(bus.schemas()).isEmpty();
  }

  @Test
  void pluginsMayNeedEachOtherToAnyDepth() {
    int depth = 10_000;
    List<Integer> started = new ArrayList<>();
    IntFunction<PluginDescriptor> link =
        i ->
            Plugins.of(
                "p" + i,
                i == 0 ? List.of() : List.of("p" + (i - 1)),
                List.of(),
                context -> started.add(i));
    try (PluginHost host = PluginHost.builder("deep", "1.0.0").build()) {
      host.install(
          IntStream.range(0, depth)
              .mapToObj(i -> link.apply(depth - 1 - i))
              .toArray(PluginDescriptor[]::new));
      host.replace(link.apply(0));
    }

    assertThat(started).isEqualTo(IntStream.range(0, 2 * depth).mapToObj(i -> i % depth).toList());
  }
}
