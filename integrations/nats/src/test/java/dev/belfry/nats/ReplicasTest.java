package dev.belfry.nats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.Bus;
import dev.belfry.events.Subscription;
import dev.belfry.fixtures.Waiting;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Replicas over core NATS. What holds over JetStream is in the bridges' contract. */
class ReplicasTest extends WithWorkers {
  private final List<Integer> heard = new CopyOnWriteArrayList<>();

  private Subscription listen(Bus bus) {
    return WithWorkers_AccountsEmitter.of(bus).on().paid((account, number) -> heard.add(number));
  }

  @Test
  void queueGroupHearsItsOwnEventOnce() throws Exception {
    var first = replica(Bus.builder());
    var second = replica(Bus.builder());
    var outsider = replica(Bus.builder());
    listen(first.bus());
    listen(second.bus());
    NatsBridge one = bridge(settings -> settings.queueGroup("shop").share(first));
    NatsBridge two = bridge(settings -> settings.queueGroup("shop").share(second));
    NatsBridge sending = bridge(settings -> settings.send(outsider, "**"));

    one.confirm(() -> IntStream.range(0, 50).forEach(n -> first.emit().paid("a", n))).join();
    sending.confirm(() -> outsider.emit().paid("a", 50)).join();
    Waiting.until(() -> heard.contains(50));
    one.close();
    two.close();

    assertThat(heard).hasSize(51).doesNotHaveDuplicates();
  }
}
