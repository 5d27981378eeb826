package dev.belfry.acceptance.wiring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.On;
import dev.belfry.annotations.Wiring;
import dev.belfry.events.Bus;
import dev.belfry.events.Subscription;
import dev.belfry.fixtures.Waiting;
import java.lang.ref.WeakReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WiringTest {
  private final Bus bus = Bus.create();
  private final Store store = Store.of(heard -> null);

  @Test
  void nullComponentIsNamedAndNothingIsSubscribed() {
    Store broken = new Store(store.first(), null, store.second(), store.audit());

    assertThatIllegalArgumentException()
        .isThrownBy(() -> StoreWiring.subscribe(broken, bus))
        .withMessage("The component 'ledger' of Store is null.");
    assertThatIllegalArgumentException().isThrownBy(() -> StoreWiring.subscribe(null, bus));
    assertThatIllegalArgumentException().isThrownBy(() -> StoreWiring.subscribe(store, null));
    assertThat(bus.listenerCount("**")).isZero();
  }

  @Events("sale")
  interface Rival {
    void made(int number);
  }

  @Events("bell")
  interface Bell {
    void rang();
  }

  static final class Porter {
    @On(events = Bell.class, value = "bell.rang")
    void open() {}
  }

  @Wiring
  record Door(Porter porter, Store.Clerk clerk) {}

  @Test
  void componentThatTheBusRefusesTakesTheEarlierOnesOffAgain() {
    WiringTest_RivalEmitter.of(bus);

    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> WiringTest_DoorWiring.subscribe(new Door(new Porter(), store.first()), bus))
        .withMessageContaining("declared by both");
    assertThat(bus.listenerCount("**")).isZero();
  }

  @Test
  void subscriptionIsActiveWhileAnyMethodListens() {
    Subscription all = StoreWiring.subscribe(store, bus);

    Stream.of(store.first(), store.ledger(), store.second()).forEach(bus::off);
    assertThat(all.isActive()).isTrue();
    bus.off(store.audit());
    assertThat(all.isActive()).isFalse();
  }

  @Test
  void componentThatIsRemovedCanBeCollectedWhileTheOthersListen() {
    Store.Clerk leaving = new Store.Clerk("leaving", heard -> null);
    WeakReference<Object> reference = new WeakReference<>(leaving);
    Subscription all =
        StoreWiring.subscribe(
            new Store(store.first(), store.ledger(), leaving, store.audit()), bus);

    bus.off(leaving);
    leaving = null;
    Waiting.until(
        () -> {
          System.gc();
          return reference.refersTo(null);
        });
    assertThat(all.isActive()).isTrue();
  }
}
