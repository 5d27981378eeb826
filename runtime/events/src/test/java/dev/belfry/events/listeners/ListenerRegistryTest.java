package dev.belfry.events.listeners;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.ListenerInfo;
import dev.belfry.events.names.NamePattern;
import dev.belfry.events.names.NameSyntax;
import dev.belfry.events.queue.Losses;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ListenerRegistryTest extends WithRegistry {
  private ListenerEntry pattern(String text) {
    return add(
        new ListenerEntry(registry, null, text, 0, false, false)
            .spans(NameSyntax.STANDARD.pattern(text), null));
  }

  private List<Object> reached(EventEntry<?, ?> event) {
    return registry.reachedBy(event).stream().map(ListenerInfo::listener).toList();
  }

  @Test
  void listenersAreSortedByOrderAndThenByAgeHoweverManyThereAre() {
    IntStream.range(0, 40).forEach(i -> add(typed("n" + i, placed, i == 39 ? -1 : 0, null)));

    assertThat(reached(placed)).hasSize(40).startsWith("n39", "n0", "n1").endsWith("n38");
  }

  @Test
  void patternJoinsASchemaThatComesLater() {
    pattern("user.*");

    assertThat(reached(attach("user.added", 0, null))).containsExactly("user.*");
    assertThat(reached(placed)).isEmpty();
  }

  @Test
  void pauseKeepsAnEventFromTheTunedPathWhileItLasts() {
    add(typed("a", placed, 0, null));

    registry.pause(null);
    assertThat(placed.tuned()).isNull();
    registry.resume(null);
    assertThat(placed.tuned()).hasSize(1);
  }

  @Test
  void viewEndsOnlyItsOwnPause() {
    ViewScope view = registry.openView(null);
    registry.pause(null);

    registry.resume(view);
    assertThat(registry.gate().isPaused()).isTrue();
  }

  @Test
  void offByPatternLeavesWiderPatternsAndOtherEvents() {
    ListenerEntry both = add(typed("both", placed, 0, null).hears(state, heard::add));
    ListenerEntry only = add(typed("only", placed, 0, null));
    pattern("order.*");

    assertThat(registry.withdraw(null, NameSyntax.STANDARD.pattern("order.placed"), null))
        .containsExactly(only);
    assertThat(reached(placed)).containsExactly("only", "order.*");
    assertThat(reached(state)).containsExactly(both.subscribed(), "order.*");
  }

  @Test
  void releasedViewTakesAlongOnlyTheSchemasThatNobodyElseUses() {
    ViewScope view = registry.openView(null);
    EventEntry<?, ?> own = attach("plugin.own", 0, registry.openView(view));
    registry.attach(placed.table(), view);

    registry.release(view);
    assertThat(own.isDetached()).isTrue();
    assertThat(registry.matching(null, NamePattern.ALL)).containsExactly(placed, state);
  }

  @Test
  void fateDependsOnWhoClosedTheListenerAndWhen() {
    ListenerEntry closed = add(typed("closed", placed, 0, null));
    ListenerEntry retired = add(typed("retired", placed, 0, null));
    ListenerLink<?>[] links = placed.inOrder();
    assertThat(Fate.of(links[0], 0, true)).isEqualTo(Fate.HEARD);

    closed.close();
    registry.cutOff(null, List.of(retired), 5);
    registry.retire(null, List.of(retired), new Losses("gone", null), swept -> {});
    assertThat(
            List.of(
                Fate.of(links[0], 0, true), Fate.of(links[1], 5, true), Fate.of(links[1], 6, true)))
        .containsExactly(Fate.NOT_DUE, Fate.DROPPED, Fate.NOT_DUE);
  }
}
