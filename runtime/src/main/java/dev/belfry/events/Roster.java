package dev.belfry.events;

import java.util.ArrayList;
import java.util.List;

/**
 * Bindings in the order they were added, with adding and removing in constant time on average.
 * Guarded by the hub's lock.
 */
final class Roster {
  private final ArrayList<Binding<?>> bindings = new ArrayList<>(2);
  private int removed;

  void add(Binding<?> binding) {
    bindings.add(binding);
  }

  /** Removes a binding. It keeps its place, empty, until half of the places are. */
  void remove(Binding<?> binding) {
    binding.remove();
    if (++removed * 2 > bindings.size()) {
      List<Binding<?>> present = present();
      bindings.clear();
      bindings.addAll(present);
      bindings.trimToSize();
      removed = 0;
    }
  }

  int size() {
    return bindings.size() - removed;
  }

  /** Returns a new list of the bindings that have not been removed. */
  List<Binding<?>> present() {
    List<Binding<?>> present = new ArrayList<>(size());
    for (Binding<?> binding : bindings) {
      if (!binding.isRemoved()) {
        present.add(binding);
      }
    }
    return present;
  }
}
