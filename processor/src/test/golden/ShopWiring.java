package shop;

import books.Ledger;
import books.LedgerListeners;
import dev.belfry.events.Bus;
import dev.belfry.events.Subscription;
import dev.belfry.spi.Fusion;
import dev.belfry.spi.Generated;
import dev.belfry.spi.OnMethods;

/**
 * Subscribes the components of {@link Shop}.
 */
@SuppressWarnings("NullAway")
@Generated("dev.belfry.processor.events.WiringProcessor")
final class ShopWiring {
  private ShopWiring() {
  }

  /**
   * Subscribes the annotated methods of each component in turn, or else none.
   *
   * @param wiring the objects to call
   * @param bus the bus
   * @return one subscription for them all
   * @throws IllegalArgumentException if a component is null
   */
  public static Subscription subscribe(Shop wiring, Bus bus) {
    if (wiring == null) {
      throw new IllegalArgumentException("The wiring is null.");
    }
    Mailer mailer = wiring.mailer();
    if (mailer == null) {
      throw new IllegalArgumentException("The component 'mailer' of Shop is null.");
    }
    Ledger ledger = wiring.ledger();
    if (ledger == null) {
      throw new IllegalArgumentException("The component 'ledger' of Shop is null.");
    }
    Audit audit = wiring.audit();
    if (audit == null) {
      throw new IllegalArgumentException("The component 'audit' of Shop is null.");
    }
    OnMethods all = new OnMethods();
    try {
      all.add(MailerListeners.subscribe(mailer, bus));
      all.add(LedgerListeners.subscribe(ledger, bus));
      all.add(AuditListeners.subscribe(audit, bus));
      var placed = new Fusion<OrderEventsEmitter.PlacedListener>(all, "order.placed");
      placed.start(new PlacedCalls(placed, audit, mailer));
      var shipped = new Fusion<OrderEventsEmitter.ShippedListener>(all, "order.shipped");
      shipped.start(new ShippedCalls(shipped, audit, mailer));
      return all;
    } catch (Throwable failure) {
      all.close();
      throw failure;
    }
  }

  /**
   * Calls the listeners of order.placed.
   */
  private static final class PlacedCalls implements OrderEventsEmitter.PlacedListener {
    private final Fusion<OrderEventsEmitter.PlacedListener> fusion;

    private final Audit audit;

    private final Mailer mailer;

    private final OrderEventsEmitter.PlacedListener ledgerRecord;

    PlacedCalls(Fusion<OrderEventsEmitter.PlacedListener> fusion, Audit audit, Mailer mailer) {
      this.fusion = fusion;
      this.audit = audit;
      this.mailer = mailer;
      fusion.add(2, "Audit.log(String)");
      fusion.add(0, "Mailer.confirm(String)");
      this.ledgerRecord = fusion.add(1, "Ledger.record(String)");
    }

    @Override
    public void placed(String id) {
      int turn = 0;
      try {
        this.audit.log(id);
        turn = this.fusion.next(turn);
        this.mailer.confirm(id);
        turn = this.fusion.next(turn);
        this.ledgerRecord.placed(id);
      } catch (Throwable failure) {
        throw this.fusion.interrupted(turn, null, failure);
      }
    }
  }

  /**
   * Calls the listeners of order.shipped.
   */
  private static final class ShippedCalls implements OrderEventsEmitter.ShippedListener {
    private final Fusion<OrderEventsEmitter.ShippedListener> fusion;

    private final Audit audit;

    private final Mailer mailer;

    ShippedCalls(Fusion<OrderEventsEmitter.ShippedListener> fusion, Audit audit, Mailer mailer) {
      this.fusion = fusion;
      this.audit = audit;
      this.mailer = mailer;
      fusion.add(2, "Audit.log(String)");
      fusion.add(0, "Mailer.notifyCustomer(String)");
    }

    @Override
    public void shipped(String id) {
      int turn = 0;
      try {
        this.audit.log(id);
        turn = this.fusion.next(turn);
        this.mailer.notifyCustomer(id);
      } catch (Throwable failure) {
        throw this.fusion.interrupted(turn, null, failure);
      }
    }
  }
}
