package dev.belfry.spring;

import dev.belfry.events.Bus;
import dev.belfry.events.Emitter;
import dev.belfry.events.Event;
import dev.belfry.events.Relay;
import dev.belfry.events.Scope;
import dev.belfry.events.TransactionHook;
import dev.belfry.events.hosting.HostedBus;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;

/**
 * Attaches schemas to the bus. Until every listener is subscribed it holds their void events back,
 * since a bean may emit while another that listens has yet to be made.
 */
final class Emitters implements DisposableBean {
  private final Bus bus;
  private final Index index;
  private final TransactionHook transactions;
  private final Map<Index.Entry, Emitter<?>> attached = new HashMap<>();
  private final Scope holding = Scope.create();
  private final Queue<Event<?>> held = new ArrayDeque<>();
  private @Nullable Thread releasing;
  private boolean released;

  Emitters(Bus bus, Index index, TransactionHook transactions) {
    this.bus = bus;
    this.index = index;
    this.transactions = transactions;
  }

  /** Returns the emitters of the schemas that a property names. */
  List<Emitter<?>> named(List<String> names, String property) {
    return names.stream().<Emitter<?>>map(name -> attach(index.schema(name, property))).toList();
  }

  synchronized Emitter<?> attach(Index.Entry schema) {
    Emitter<?> emitter = attached.get(schema);
    if (emitter == null) {
      emitter = (Emitter<?>) schema.make(Bus.class, bus);
      attached.put(schema, emitter);
      if (!released && emitter.schema().events().stream().anyMatch(event -> !event.hasAnswers())) {
        holding.add(Relay.of(emitter, "**").divert(this::hold));
      }
    }
    return emitter;
  }

  /** One from a transaction is held only if that commits, since it is emitted again outside it. */
  private synchronized boolean hold(Event<?> event) {
    if (released || Thread.currentThread().equals(releasing)) {
      return false;
    }
    return transactions.afterCommit(() -> holdOrEmit(event)) || held.add(event);
  }

  private void holdOrEmit(Event<?> event) {
    synchronized (this) {
      if (!released) {
        held.add(event);
        return;
      }
    }
    emit(event);
  }

  /**
   * Emits the held events in order. A listener's failure fails the start, as it would have at
   * first.
   */
  void release() {
    for (Event<?> event = next(); event != null; event = next()) {
      emit(event);
    }
    holding.close();
  }

  private synchronized @Nullable Event<?> next() {
    releasing = Thread.currentThread();
    released = held.isEmpty();
    return held.poll();
  }

  private void emit(Event<?> event) {
    new HostedBus(bus).emit(event.name(), event.args().toArray());
  }

  /** After a start that has failed, a parent context's bus must not be held up. */
  @Override
  public synchronized void destroy() {
    holding.close();
    if (!held.isEmpty()) {
      LogFactory.getLog(Emitters.class)
          .warn(
              "The start has failed, so nobody has heard the "
                  + held.size()
                  + " events that were emitted during it.");
    }
  }
}
