package dev.belfry.acceptance.wiring;

import dev.belfry.acceptance.wiring.books.Ledger;
import dev.belfry.acceptance.wiring.books.LedgerListeners;
import dev.belfry.annotations.On;
import dev.belfry.annotations.Wiring;
import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.events.Scope;
import dev.belfry.events.Subscription;
import java.io.IOException;
import java.util.Optional;

/**
 * A wiring with every kind of method. Each tells an ear what it hears, and answers as that does.
 */
@Wiring(exhaustive = Sales.class)
record Store(Clerk first, Ledger ledger, Clerk second, Audit audit) {
  static Store of(Ear ear) {
    return new Store(
        new Clerk("first", ear), new Ledger(ear), new Clerk("second", ear), new Audit(ear));
  }

  /** Does by hand what the generated class does. */
  Subscription subscribeInTurn(Bus bus) {
    return Scope.create(
        Store_ClerkListeners.subscribe(first, bus),
        LedgerListeners.subscribe(ledger, bus),
        Store_ClerkListeners.subscribe(second, bus),
        Store_AuditListeners.subscribe(audit, bus));
  }

  record Clerk(String name, Ear ear) {
    @On(events = Sales.class, value = "sale.*")
    void note(int number) {
      ear.hear(name + " note " + number);
    }

    @On(events = Sales.class, value = "sale.made", order = -1)
    void check(long number) throws IOException {
      if (ear.hear(name + " check " + number) != null && number % 7 == 0) {
        throw new IOException(name);
      }
    }

    @On(events = Sales.class, value = "sale.priced")
    String offer(int number) {
      return ear.hear(name + " offer " + number);
    }

    @On(events = Sales.class, value = "sale.discounted")
    Optional<String> haggle(int number) {
      return Optional.ofNullable(ear.hear(name + " haggle " + number));
    }
  }

  record Audit(Ear ear) {
    @On(events = Sales.class, value = "sale.refunded", order = 1)
    void inspect(Event<SalesPayload> event) {
      if (ear.hear("inspect " + event.args()) != null) {
        event.stop();
      }
    }

    @On(events = Sales.class, value = "sale.refunded", order = 2)
    void file(int number) {
      ear.hear("file " + number);
    }

    @On(events = Sales.class, value = "sale.made, sale.discounted", order = 1, once = true)
    void open(int number) {
      ear.hear("open " + number);
    }

    @On(events = Sales.class, value = "sale.priced", once = true)
    void sample(int number) {
      ear.hear("sample " + number);
    }
  }
}
