package dev.belfry.events.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.Event;
import dev.belfry.events.listeners.EventEntry;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.events.listeners.WithRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DispatcherTest extends WithRegistry {
  private final Dispatcher dispatcher = new Dispatcher(registry.gate(), registry.parts());

  private static <L> Delivery<String, L> of(EventEntry<String, L> event, String text) {
    return Delivery.of(event, text, false, null);
  }

  private void consume(EventEntry<?, ?> event, int order, Consumer<Event<?>> listener) {
    add(new ListenerEntry(registry, null, listener, order, false, false).consumes(List.of(event)));
  }

  @Test
  void listenersShareOneEventAndAStopEndsTheEmit() {
    List<Event<?>> events = new ArrayList<>();
    consume(placed, 0, events::add);
    consume(
        placed,
        1,
        event -> {
          events.add(event);
          event.stop();
        });
    add(typed("late", placed, 2, null));

    dispatcher.deliver(of(placed, "x"));
    assertThat(events).hasSize(2).containsOnly(events.get(0));
    assertThat(heard).isEmpty();
  }

  @Test
  void queuedDeliveryEndsWhenItsListenersHave() {
    add(typed("a", placed, 0, null));

    CompletableFuture<?> done = dispatcher.queue(of(placed, "x"), false);
    assertThat(done).isNotDone();
    pending.remove().run();
    assertThat(done).isCompleted();
    assertThat(heard).containsExactly("a x");
  }

  @Test
  void pausedBusDropsAndCounts() {
    add(typed("a", placed, 0, null));
    registry.pause(null);

    assertThat(dispatcher.send(of(placed, "x")).dropped()).isTrue();
    assertThat(dispatcher.queue(of(placed, "y"), false)).isCompletedExceptionally();
    assertThat(registry.parts().reporter().droppedCount()).isEqualTo(2);
  }

  @Test
  void replayGivesTheLastStickyValueThatWasNotStoppedBeforeItsTurn() {
    consume(
        state,
        0,
        event -> {
          if (event.payload().equals("secret")) {
            event.stop();
          }
        });
    Stream.of("old", "open", "secret").forEach(text -> dispatcher.deliver(of(state, text)));

    dispatcher.addWithReplay(typed("before", state, -1, null));
    dispatcher.addWithReplay(typed("after", state, 1, null));
    assertThat(heard).containsExactly("before secret", "after open");
  }

  @Test
  void historyKeepsAStandInAndAViewClearsOnlyItsOwn() {
    dispatcher.deliver(of(state, "live").keptAs("kept"));

    dispatcher.history().clear(event -> true, registry.openView(null));
    assertThat(dispatcher.history().find(event -> true))
        .<Object>extracting(Event::payload)
        .containsExactly("kept");
    dispatcher.history().clear(event -> true, null);
    assertThat(dispatcher.history().has(event -> true)).isFalse();
  }
}
