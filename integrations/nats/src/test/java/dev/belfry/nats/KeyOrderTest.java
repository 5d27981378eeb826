package dev.belfry.nats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.events.ListenOptions;
import dev.belfry.fixtures.Log;
import dev.belfry.nats.WithWorkers_AccountsPayload.Paid;
import io.nats.client.PullSubscribeOptions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class KeyOrderTest extends WithWorkers {
  private static final int EVENTS = 120;
  private static final int KEYS = 4;

  @RegisterExtension final Log log = new Log();
  private final Map<String, List<Integer>> heard = new ConcurrentHashMap<>();

  private WithWorkers_AccountsEmitter worker(ListenOptions options, Predicate<Event<Paid>> fails) {
    var accounts = replica(Bus.builder());
    accounts.on(
        Paid.class,
        options,
        event -> {
          if (fails.test(event)) {
            throw new IllegalStateException();
          }
          heard
              .computeIfAbsent(event.payload().account(), key -> new CopyOnWriteArrayList<>())
              .add(event.payload().number());
        });
    return accounts;
  }

  private WithWorkers_AccountsEmitter worker(Predicate<Event<Paid>> fails) {
    return worker(ListenOptions.defaults(), fails);
  }

  private static boolean failsAtFirst(Event<Paid> event) {
    return event.payload().number() % 13 == 0 && event.attempt() == 1;
  }

  private void publishAll() throws Exception {
    publish(emit -> IntStream.range(0, EVENTS).forEach(n -> emit.paid("k" + n % KEYS, n)));
  }

  private void assertEachKeyInOrder() {
    awaitSettled("shop");
    assertThat(heard.values())
        .hasSize(KEYS)
        .allSatisfy(
            numbers ->
                assertThat(numbers).isSorted().doesNotHaveDuplicates().hasSize(EVENTS / KEYS));
  }

  @Test
  void laterEventsWaitForThoseThatADeadWorkerHeld() throws Exception {
    StreamOptions options = SHOP.ackWait(Duration.ofSeconds(1));
    var accounts = worker(event -> false);
    NatsBridge bridge =
        bridge(settings -> settings.jetStream(options).receive(accounts, "**").receiveLater());
    publishAll();
    var dead = broker.connect();
    assertThat(
            dead.jetStream()
                .subscribe(null, PullSubscribeOptions.bind("PARCELS", "shop"))
                .fetch(10, Duration.ofSeconds(30)))
        .hasSize(10);
    dead.close();

    bridge.startReceiving();

    assertEachKeyInOrder();
    assertThat(log.messages()).isEmpty();
  }

  @Test
  void strictOrderHoldsAcrossWorkers() throws Exception {
    work(worker(KeyOrderTest::failsAtFirst), SHOP);
    work(worker(KeyOrderTest::failsAtFirst), SHOP.strictOrder());
    assertThat(consumer("shop").getConsumerConfiguration().getMaxAckPending()).isOne();

    publishAll();

    assertEachKeyInOrder();
  }

  @Test
  void secondWorkerIsLoggedOnceByEach() throws Exception {
    work(worker(event -> false), SHOP);
    work(worker(event -> false), SHOP);

    for (int round = 0; round < 20 && log.messages().isEmpty(); round++) {
      publishAll();
      awaitSettled("shop");
    }
    publishAll();
    awaitSettled("shop");

    assertThat(log.messages())
        .hasSizeBetween(1, 2)
        .allMatch(message -> message.contains("second worker"));
  }
}
