package dev.belfry.examples.nats;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.belfry.jackson.JacksonCodec;
import dev.belfry.nats.NatsBridge;
import io.nats.client.Connection;
import io.nats.client.Nats;
import java.util.concurrent.CompletableFuture;

/** The second process: cooks one order. */
public final class Kitchen {
  private Kitchen() {}

  /** Runs against the server whose URL is the first argument. */
  public static void main(String[] args) throws Exception {
    KitchenEventsEmitter kitchen = KitchenEventsEmitter.create();
    kitchen.on().ordered(kitchen.emit()::cooked);
    CompletableFuture<?> cooked = kitchen.next(KitchenEventsPayload.Cooked.class);

    Connection connection = Nats.connect(args[0]);
    try (NatsBridge bridge =
        NatsBridge.builder(connection).codec(JacksonCodec.create()).share(kitchen).build()) {
      bridge.confirm(kitchen.emit()::opened).join();
      cooked.get(30, SECONDS);
    } finally {
      connection.close();
    }
  }
}
