package dev.belfry.acceptance.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.Bus;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Subscription;
import dev.belfry.fixtures.Jvm;
import dev.belfry.fixtures.Waiting;
import dev.belfry.testing.ManualExecutor;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MemoryTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 100})
  void closedListenerIsCollectableWhileItsSubscriptionIsKept(int others) {
    OrderEventsEmitter orders = OrderEventsEmitter.create();
    IntStream.range(0, others).forEach(n -> orders.on().placed(id -> {}));
    Recorder recorder = new Recorder();
    WeakReference<Recorder> reference = new WeakReference<>(recorder);
    List<Subscription> subscriptions = subscribe(orders, recorder);
    orders.emit().placed("a");

    recorder = null;
    subscriptions.forEach(Subscription::close);

    Waiting.untilCollected(reference);
    assertThat(subscriptions).noneMatch(Subscription::isActive);
    assertThat(orders.listenerCount("**")).isEqualTo(others);
  }

  private static List<Subscription> subscribe(OrderEventsEmitter orders, Recorder recorder) {
    return List.of(
        orders.subscribe(recorder),
        orders.on().placed(recorder::placed),
        orders.bus().on("**", event -> recorder.placed("")),
        orders.bus().onError(failure -> recorder.placed("")));
  }

  @Test
  void millionLenientNamesFitInASmallHeap() throws Exception {
    assertThat(Jvm.run(List.of("-Xmx12m"), ManyNames.class)).isEqualToIgnoringNewLines("1000000");
  }

  static final class ManyNames {
    public static void main(String[] args) {
      Bus bus = Bus.builder().lenient().build();
      AtomicInteger heard = new AtomicInteger();
      bus.on("user.*", event -> heard.incrementAndGet());
      IntStream.range(0, 1_000_000).forEach(n -> bus.emit("user." + n));
      System.out.println(heard);
    }
  }

  @Test
  void typedEmitAllocatesNothingEvenInterpreted() throws Exception {
    assertThat(Jvm.run(List.of("-Xint"), Allocation.class))
        .isEqualToIgnoringNewLines("0 bytes, 6006 calls");
  }

  static final class Allocation {
    public static void main(String[] args) {
      var threads =
          (com.sun.management.ThreadMXBean)
              java.lang.management.ManagementFactory.getThreadMXBean();
      OrderEventsEmitter orders = OrderEventsEmitter.create();
      AtomicInteger calls = new AtomicInteger();
      IntStream.range(0, 6)
          .forEach(n -> orders.on().itemAdded((id, quantity) -> calls.incrementAndGet()));
      orders.on("order.placed", event -> {});
      orders.once().itemAdded((id, quantity) -> {}).close();
      String id = "a";
      orders.emit().itemAdded(id, 0);

      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 1000; i++) {
        orders.emit().itemAdded(id, 1000 + i);
      }
      long allocated = threads.getCurrentThreadAllocatedBytes() - before;
      System.out.println(allocated + " bytes, " + calls + " calls");
    }
  }

  @Test
  void eventsNeedOnlyJavaBaseAndLoadNoHttpClass() throws Exception {
    assertThat(Jvm.run(List.of("--limit-modules", "java.base", "-verbose:class"), OneEvent.class))
        .contains("dev.belfry.events.Bus", "heard a")
        .doesNotContain("dev.belfry.http", "java.net.http");
  }

  static final class OneEvent {
    public static void main(String[] args) {
      OrderEventsEmitter orders = OrderEventsEmitter.create();
      orders.on().placed(id -> System.out.println("heard " + id));
      orders.emit().placed("a");
    }
  }

  @Test
  void closedListenersExecutorCanBeCollectedWhileOthersListen() {
    OrderEventsEmitter emitter = OrderEventsEmitter.create();
    emitter.on().placed(id -> {});
    emitter.on().placed(id -> {});
    Executor executor = new ManualExecutor();
    WeakReference<Object> reference = new WeakReference<>(executor);

    emitter.on(ListenOptions.defaults().executor(executor)).placed(id -> {}).close();
    executor = null;
    Waiting.until(
        () -> {
          System.gc();
          return reference.refersTo(null);
        });
    assertThat(emitter.listenerCount("**")).isEqualTo(2);
  }
}
