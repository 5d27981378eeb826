package dev.belfry.acceptance.events;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/** Implements the whole schema, and notes what it hears. */
class Recorder implements OrderEvents {
  final List<String> heard = new CopyOnWriteArrayList<>();

  @Override
  public void placed(String id) {
    heard.add("placed " + id);
  }

  @Override
  public void itemAdded(String orderId, int quantity) {
    heard.add("added " + quantity);
  }

  @Override
  public void itemRemoved(String orderId) {
    heard.add("removed");
  }

  @Override
  public Integer quote(String id) {
    return 7;
  }

  @Override
  public Optional<String> coupon(String id) {
    return Optional.empty();
  }
}
