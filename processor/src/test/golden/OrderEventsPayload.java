package shop;

import dev.belfry.spi.Generated;
import java.util.List;

/**
 * The arguments of the events of {@link OrderEvents}, as one record per event.
 */
@Generated("dev.belfry.processor.events.EventsProcessor")
public sealed interface OrderEventsPayload {
  /**
   * The arguments of order.placed. An order was accepted.
   *
   * @param id the order's number
   * @param cents the event's cents
   */
  record Placed(String id, int cents) implements OrderEventsPayload {
  }

  /**
   * The arguments of order.coupon.
   *
   * @param items the event's items
   */
  record Coupon(List<String> items) implements OrderEventsPayload {
  }
}
