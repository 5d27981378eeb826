package dev.belfry.events.hosting;

import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.events.TransactionHook;
import dev.belfry.events.access.EmitFacts;
import dev.belfry.events.handle.BusHandle;
import dev.belfry.events.handle.EmitByName;
import dev.belfry.events.listeners.ListenerRegistry;
import dev.belfry.events.names.NamePattern;
import dev.belfry.events.names.NameSyntax;
import dev.belfry.events.queue.QueueGroup;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A bus as the integrations use it. */
public final class HostedBus {
  private final BusHandle bus;
  private final ListenerRegistry registry;

  public HostedBus(Bus bus) {
    this.bus = BusAccess.get().handle(bus);
    this.registry = this.bus.registry();
  }

  /** Emits an event by the name that its schema declares, whatever the bus's separators are. */
  public void emit(String declared, @Nullable Object[] args) {
    EmitByName.now(bus, spelt(declared), args);
  }

  /** Returns a declared name as it is written on this bus. */
  public String spelt(String declared) {
    NameSyntax syntax = bus.settings().customSyntax();
    return syntax == null ? declared : syntax.join(syntax.andStandard().name(declared));
  }

  /** Returns what stands for the queued task that this thread is running, if it is running one. */
  public static @Nullable Object taskHere() {
    return QueueGroup.taskHere();
  }

  /** Tells whether any listener waits for commits. */
  public boolean hasAListenerAfterCommit() {
    return registry.matching(null, NamePattern.ALL).stream()
        .flatMap(event -> Arrays.stream(event.inOrder()))
        .anyMatch(link -> link.listener().isAfterCommit());
  }

  /** For a sender: tells whether an emit that it hears was made in an open transaction. */
  public boolean isInTransaction(Event<?> event) {
    TransactionHook transactions = bus.settings().transactions();
    return transactions != null
        && (BusAccess.get().facts(event).isInTransaction() || transactions.afterCommit(() -> {}));
  }

  /** For a sender that hears an emit in a transaction: has an action run after its commit. */
  public void whenCommitted(Event<?> event, Runnable action) {
    EmitFacts<?> facts = BusAccess.get().facts(event);
    if (facts.isInTransaction()) {
      facts.whenCommitted(action);
    } else {
      Objects.requireNonNull(bus.settings().transactions()).afterCommit(action);
    }
  }

  /** For a sender: has an action run once, if a listener fails on an emit or misses it. */
  public static void whenFailed(Event<?> event, Consumer<Throwable> action) {
    BusAccess.get().facts(event).whenFailed(action);
  }
}
