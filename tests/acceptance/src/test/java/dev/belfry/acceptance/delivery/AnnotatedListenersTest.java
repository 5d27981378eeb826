package dev.belfry.acceptance.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.acceptance.events.OrderEvents;
import dev.belfry.acceptance.events.OrderEventsEmitter;
import dev.belfry.acceptance.events.OrderEventsPayload;
import dev.belfry.annotations.On;
import dev.belfry.events.Event;
import dev.belfry.events.Subscription;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class AnnotatedListenersTest {
  static class Base {
    final List<String> heard = new ArrayList<>();

    @On(events = OrderEvents.class, value = "order.placed")
    void inherited(String id) {
      heard.add("inherited " + id);
    }
  }

  static class Mailer extends Base {
    @On(events = OrderEvents.class, value = "order.placed", order = -1)
    void hear(Object id) {
      heard.add("object " + id);
    }

    @On(events = OrderEvents.class, value = "order.placed")
    void hear(OrderEventsPayload.Placed placed) {
      heard.add("record " + placed.id());
    }

    void hear(String notAListener) {
      heard.add("wrong overload " + notAListener);
    }

    @On(events = OrderEvents.class, value = "order.item.*")
    void item(Event<OrderEventsPayload> event) {
      heard.add(event.name());
    }

    @On(events = OrderEvents.class, value = "order.item.*", once = true)
    void firstItem(OrderEventsPayload payload) {
      heard.add("first " + payload);
    }

    @On(events = OrderEvents.class, value = "order.quote")
    static int quote(String id) {
      return id.length();
    }

    @On(events = JobEvents.class, value = "job.ran")
    void ran(Event<JobEventsPayload.Ran> event) {
      heard.add("ran " + event.payload().number());
    }
  }

  static class First<T> {
    final List<T> unused = List.of();
    int calls;

    @On(events = OrderEvents.class, value = "order.placed, order.quote", once = true)
    void either(String id) {
      calls++;
    }
  }

  private final OrderEventsEmitter orders = OrderEventsEmitter.create();

  @Test
  void methodsTakeParametersRecordsOrEvents() {
    Mailer mailer = new Mailer();
    Subscription all = AnnotatedListenersTest_MailerListeners.subscribe(mailer, orders.bus());

    orders.emit().placed("a");
    orders.emit().itemRemoved("a");
    orders.emit().itemAdded("a", 1);
    orders.bus().emit("job.ran", 7);

    assertThat(mailer.heard)
        .containsExactly(
            "object a",
            "inherited a",
            "record a",
            "order.item.removed",
            "first ItemRemoved[orderId=a]",
            "order.item.added",
            "ran 7");
    assertThat(orders.emit().quote("abc")).isEqualTo(3);
    all.close();
    assertThat(orders.bus().listenerCount("**")).isZero();
  }

  @Test
  void offRemovesTheMethodsOfThatVeryObject() {
    Mailer mailer = new Mailer();
    First<String> first = new First<>();
    Subscription all = AnnotatedListenersTest_MailerListeners.subscribe(mailer, orders.bus());
    AnnotatedListenersTest_FirstListeners.subscribe(first, orders.bus());

    assertThat(orders.off(new Mailer())).isFalse();
    assertThat(orders.off(first)).isTrue();
    assertThat(orders.off(mailer)).isTrue();
    assertThat(orders.bus().listenerCount("**")).as("its method of another schema").isEqualTo(1);
    assertThat(orders.bus().off(mailer)).isTrue();

    assertThat(orders.bus().listenerCount("**")).isZero();
    assertThat(all.isActive()).isFalse();
  }

  @Test
  void onceSpansAllTheEventsOfItsPattern() {
    First<String> first = new First<>();
    AnnotatedListenersTest_FirstListeners.subscribe(first, orders.bus());

    orders.emit().quote("a");
    orders.emit().placed("a");

    assertThat(first.calls).isEqualTo(1);
    assertThat(orders.listenerCount("**")).isZero();
  }
}
