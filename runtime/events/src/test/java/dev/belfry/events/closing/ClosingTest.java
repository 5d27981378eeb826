package dev.belfry.events.closing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.belfry.events.Event;
import dev.belfry.events.dispatch.Delivery;
import dev.belfry.events.dispatch.Dispatcher;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.listeners.ViewScope;
import dev.belfry.events.listeners.WithRegistry;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class ClosingTest extends WithRegistry {
  private final Dispatcher dispatcher = new Dispatcher(registry.gate(), registry.parts());

  private CompletableFuture<?> queue(String text) {
    registry.parts().reporter().errors().add(failure -> {});
    return dispatcher.queue(Delivery.of(placed, text, false, null), false);
  }

  @Test
  void closedBusReturnsWhatWasOwedAndRefusesMore() {
    ListenerEntry listener = add(typed("a", placed, 0, null));
    CompletableFuture<?> owed = queue("x");

    assertThat(BusClosing.close(List.of(registry), Duration.ZERO))
        .<Object>extracting(Event::payload)
        .containsExactly("x");
    assertThat(owed).isCompletedExceptionally();
    assertThat(listener.isActive()).isFalse();
    assertThatIllegalStateException()
        .isThrownBy(() -> queue("y"))
        .withMessageContaining("is closed");
  }

  @Test
  void closedViewLosesOnlyItsOwnListenersTurns() {
    ViewScope view = registry.openView(null);
    add(typed("view's", placed, 0, view));
    add(typed("bus's", placed, 1, null));
    queue("x");

    assertThat(
            new ListenerClosing(registry, view, List.of())
                .close(
                    "gone",
                    Duration.ZERO,
                    null,
                    null,
                    release -> assertThat(release.getAsBoolean()).isFalse()))
        .hasSize(1);
    pending.remove().run();
    assertThat(heard).containsExactly("bus's x");
    assertThat(registry.parts().reporter().droppedCount()).isOne();
  }
}
