package dev.belfry.acceptance.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.events.Bus;
import dev.belfry.events.ErrorPolicy;
import dev.belfry.events.ListenerFailure;
import dev.belfry.fixtures.Log;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class FailureTest {
  @RegisterExtension final Log log = new Log();
  private final RuntimeException first = new IllegalStateException("first");
  private final RuntimeException second = new IllegalStateException("second");
  private final List<String> heard = new ArrayList<>();
  private final List<ListenerFailure> failures = new ArrayList<>();

  private static OrderEventsEmitter.PlacedListener throwing(RuntimeException failure) {
    return id -> {
      throw failure;
    };
  }

  private OrderEventsEmitter failingTwice(Route route, ErrorPolicy policy) {
    OrderEventsEmitter orders = route.orders(Bus.builder().errorPolicy(policy));
    orders.on().placed(throwing(first));
    orders.on().placed(heard::add);
    orders.on().placed(throwing(second));
    return orders;
  }

  @ParameterizedTest
  @EnumSource
  void rethrowRunsTheOthersAndSuppressesLaterFailures(Route route) {
    OrderEventsEmitter orders = failingTwice(route, ErrorPolicy.RETHROW);
    orders.on().placed(throwing(first));
    orders.bus().onError(failures::add);

    assertThatThrownBy(() -> orders.emit().placed("a")).isSameAs(first);

    assertThat(first.getSuppressed()).containsExactly(second);
    assertThat(heard).containsExactly("a");
    assertThat(failures).extracting(ListenerFailure::cause).containsExactly(first, second, first);
  }

  @ParameterizedTest
  @EnumSource
  void reportLogsOnlyWhenNobodyListensForErrors(Route route) {
    OrderEventsEmitter orders = failingTwice(route, ErrorPolicy.REPORT);
    orders.emit().placed("a");
    orders.bus().onError(failures::add);
    orders.emit().placed("b");

    assertThat(heard).containsExactly("a", "b");
    assertThat(log.thrown()).containsExactly(first, second);
    assertThat(failures).hasSize(2);
  }

  @ParameterizedTest
  @EnumSource
  void failFastSkipsTheOthers(Route route) {
    OrderEventsEmitter orders = failingTwice(route, ErrorPolicy.FAIL_FAST);
    orders.bus().onError(failures::add);

    assertThatThrownBy(() -> orders.emit().placed("a")).isSameAs(first);

    assertThat(heard).isEmpty();
    assertThat(failures).hasSize(1);
  }

  @ParameterizedTest
  @EnumSource
  void errorPropagatesAtOnceUnderAnyPolicy(Route route) {
    for (ErrorPolicy policy : ErrorPolicy.values()) {
      OrderEventsEmitter orders = route.orders(Bus.builder().errorPolicy(policy));
      Error error = new AssertionError();
      orders
          .on()
          .placed(
              id -> {
                throw error;
              });
      orders.on().placed(heard::add);
      assertThatThrownBy(() -> orders.emit().placed("a")).isSameAs(error);
    }
    assertThat(heard).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6})
  void failureAtAnyTurnNamesItsListenerAndKeepsTheFirstAnswer(int failing) {
    OrderEventsEmitter orders = Route.TUNED.orders(Bus.builder().errorPolicy(ErrorPolicy.REPORT));
    orders.bus().onError(failures::add);
    OrderEventsEmitter.QuoteListener broken =
        id -> {
          throw first;
        };
    IntStream.range(0, 7)
        .forEach(
            turn ->
                orders.on().quote(turn == failing ? broken : id -> heard.add(id) ? turn : null));

    assertThat(orders.emit().quote("a")).isEqualTo(failing == 0 ? 1 : 0);
    assertThat(heard).hasSize(6);
    assertThat(failures).containsExactly(new ListenerFailure("order.quote", broken, first));
  }

  @Test
  void errorListenerThatThrowsIsLoggedAndTheFailureIsNotLost() {
    OrderEventsEmitter orders = Route.TUNED.orders(Bus.builder().errorPolicy(ErrorPolicy.REPORT));
    orders.on().placed(throwing(first));
    orders
        .bus()
        .onError(
            failure -> {
              throw second;
            });

    orders.emit().placed("a");

    assertThat(log.thrown()).containsExactly(second, first);
  }

  @Test
  void errorListenerThatEmitsTheFailingEventDoesNotLoop() {
    OrderEventsEmitter orders = Route.TUNED.orders(Bus.builder().errorPolicy(ErrorPolicy.REPORT));
    orders.on().placed(throwing(first));
    orders
        .bus()
        .onError(
            failure -> {
              failures.add(failure);
              orders.emit().placed("again");
            });

    orders.emit().placed("a");

    assertThat(failures).hasSize(1);
    assertThat(log.thrown()).containsExactly(first);
  }

  @Test
  void failureThatCannotBeSuppressedIsLogged() {
    OrderEventsEmitter orders = OrderEventsEmitter.create();
    orders.on().placed(throwing(new RuntimeException("bare", null, false, false) {}));
    orders.on().placed(throwing(second));

    assertThatThrownBy(() -> orders.emit().placed("a")).hasMessage("bare");
    assertThat(log.thrown()).containsExactly(second);
  }

  @Test
  void failureOfOneNameDoesNotKeepTheOthersFromBeingEmitted() {
    OrderEventsEmitter orders = OrderEventsEmitter.create();
    orders.on().placed(throwing(first));
    orders.on().itemRemoved(heard::add);

    assertThatThrownBy(() -> orders.bus().emit("order.placed,order.item.removed", "a"))
        .isSameAs(first);
    assertThat(heard).containsExactly("a");
  }
}
