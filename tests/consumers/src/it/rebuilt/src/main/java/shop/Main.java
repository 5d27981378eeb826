package shop;

/** Emits every event that the schema has now, and checks which are heard. */
public final class Main {
  public static void main(String[] args) {
    OrderEventsEmitter orders = OrderEventsEmitter.create();
    Mailer mailer = new Mailer();
    MailerListeners.subscribe(mailer, orders.bus());
    orders.schema().events().forEach(event -> orders.bus().emit(event.name()));
    if (!String.join("+", mailer.heard).equals(args[0])) {
      throw new AssertionError("Heard " + mailer.heard);
    }
  }
}
