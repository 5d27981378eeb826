package dev.belfry.events;

import dev.belfry.events.handle.BusHandle;
import dev.belfry.events.listeners.ListenerEntry;
import dev.belfry.spi.OnMethods;
import dev.belfry.spi.Registrar;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One call of {@link Bus#register}. Calls for one object take turns, so that it is subscribed once.
 */
final class Registration {
  /** Guarded by itself. No bus's lock would do, since a replay runs listeners meanwhile. */
  private static final List<Registration> UNDER_WAY = new ArrayList<>();

  private final Object target;
  private final BusHandle bus;
  private final Thread thread = Thread.currentThread();
  private final OnMethods methods = new OnMethods();
  private boolean undone;

  private Registration(Object target, BusHandle bus) {
    this.target = target;
    this.bus = bus;
  }

  static Subscription of(Object target, Bus bus) {
    Registration own = new Registration(target, bus.handle);
    Registration outer = own.takeTurn();
    if (outer != null) {
      return outer.methods;
    }
    try {
      return own.subscribe(bus);
    } finally {
      synchronized (UNDER_WAY) {
        UNDER_WAY.remove(own);
        UNDER_WAY.notifyAll();
      }
    }
  }

  private Subscription subscribe(Bus through) {
    List<ListenerEntry> live = bus.registry().calling(target, bus.view());
    if (!live.isEmpty()) {
      live.forEach(methods::add);
      return methods;
    }
    try {
      Registrar.subscribeAll(target, through, methods);
    } catch (RuntimeException | Error failure) {
      methods.close();
      throw failure;
    }
    if (undone) {
      methods.close();
    }
    return methods.calling(target);
  }

  /** Undoes the call that this thread is in, as when a replayed event makes its listener leave. */
  static boolean undo(Object target, BusHandle bus) {
    synchronized (UNDER_WAY) {
      Registration call = UNDER_WAY.isEmpty() ? null : new Registration(target, bus).twin();
      if (call == null || !call.thread.equals(Thread.currentThread())) {
        return false;
      }
      call.undone = true;
      return true;
    }
  }

  /** Waits for other threads' calls. Returns this thread's own call, if this one is inside that. */
  private @Nullable Registration takeTurn() {
    boolean interrupted = false;
    synchronized (UNDER_WAY) {
      Registration other;
      while ((other = twin()) != null && !other.thread.equals(thread)) {
        try {
          UNDER_WAY.wait();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
      if (other == null) {
        UNDER_WAY.add(this);
      }
      if (interrupted) {
        thread.interrupt();
      }
      return other;
    }
  }

  private @Nullable Registration twin() {
    for (Registration other : UNDER_WAY) {
      if (other.target == target
          && other.bus.registry() == bus.registry()
          && other.bus.view() == bus.view()) {
        return other;
      }
    }
    return null;
  }
}
