package shop;

import dev.belfry.annotations.On;
import java.util.ArrayList;
import java.util.List;

final class Mailer {
  final List<String> heard = new ArrayList<>();

  @On(events = OrderEvents.class, value = "order.placed")
  void placed() {
    heard.add("placed");
  }
}
