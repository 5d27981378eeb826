package dev.belfry.orders;

import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** Takes orders. */
@RestController
class OrderController {
  record NewOrder(@Nullable String customer, @Nullable String item) {}

  private final JdbcClient jdbc;
  private final OrderEvents events;

  OrderController(JdbcClient jdbc, OrderEvents events) {
    this.jdbc = jdbc;
    this.events = events;
  }

  @PostMapping("/orders")
  @ResponseStatus(HttpStatus.CREATED)
  @Transactional
  Order place(@RequestBody NewOrder asked) {
    if (asked.customer() == null || asked.item() == null) {
      throw new ResponseStatusException(
          HttpStatus.BAD_REQUEST, "An order needs a customer and an item.");
    }
    Order order = new Order(UUID.randomUUID(), asked.customer(), asked.item());
    jdbc.sql("INSERT INTO orders VALUES (:id, :customer, :item)").paramSource(order).update();
    events.placed(order);
    return order;
  }
}
