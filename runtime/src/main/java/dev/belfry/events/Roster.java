package dev.belfry.events;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Bindings in the order they were added. They link to each other, so that adding and removing take
 * constant time. Guarded by the hub's lock.
 */
final class Roster {
  private @Nullable Binding<?> first;
  private @Nullable Binding<?> last;
  private int size;

  void add(Binding<?> binding) {
    binding.previous = last;
    if (last == null) {
      first = binding;
    } else {
      last.next = binding;
    }
    last = binding;
    size++;
  }

  void remove(Binding<?> binding) {
    if (binding.previous == null) {
      first = binding.next;
    } else {
      binding.previous.next = binding.next;
    }
    if (binding.next == null) {
      last = binding.previous;
    } else {
      binding.next.previous = binding.previous;
    }
    binding.remove();
    size--;
  }

  int size() {
    return size;
  }

  /** Returns the bindings as a new list. */
  List<Binding<?>> present() {
    List<Binding<?>> present = new ArrayList<>(size);
    for (Binding<?> binding = first; binding != null; binding = binding.next) {
      present.add(binding);
    }
    return present;
  }
}
