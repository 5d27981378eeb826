package dev.belfry.acceptance.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.Subscription;
import dev.belfry.fixtures.Waiting;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Races that must come out the same under any interleaving. */
class RaceTest {
  private final OrderEventsEmitter orders = OrderEventsEmitter.create();

  @Test
  void onceFiresExactlyOnceWhenThreadsRace() {
    AtomicIntegerArray calls = new AtomicIntegerArray(20_000);
    AtomicInteger next = new AtomicInteger();
    Waiting.together(
        4,
        thread -> {
          for (int n = next.getAndIncrement(); n < calls.length(); n = next.getAndIncrement()) {
            int index = n;
            orders.once().placed(id -> calls.incrementAndGet(index));
            orders.emit().placed("a");
          }
        });

    assertThat(IntStream.range(0, calls.length()).map(calls::get).distinct()).containsExactly(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 40})
  void listenerHearsExactlyTheEmitsBetweenItsSubscribeAndClose(int steady) {
    LongAdder steadyCalls = new LongAdder();
    IntStream.range(0, steady)
        .forEach(n -> orders.on().itemAdded((id, quantity) -> steadyCalls.increment()));

    Waiting.together(
        4,
        thread -> {
          for (int round = 0; round < 5_000; round++) {
            AtomicInteger own = new AtomicInteger();
            Subscription subscription =
                orders.on().itemAdded((id, sender) -> own.addAndGet(sender == thread ? 1 : 0));
            orders.emit().itemAdded("a", thread);
            subscription.close();
            orders.emit().itemAdded("a", thread);
            assertThat(own).hasValue(1);
          }
        });

    assertThat(steadyCalls.sum()).isEqualTo(steady * 4L * 5_000 * 2);
  }
}
