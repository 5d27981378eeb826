package dev.belfry.examples.kafka;

import dev.belfry.annotations.On;
import dev.belfry.events.Event;
import dev.belfry.examples.kafka.PaymentEventsPayload.Received;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.kafka.KafkaBridge;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * A till sends payments. A ledger, which starts later, hears each account's in order, around a
 * failure.
 */
public final class KafkaExample {
  private KafkaExample() {}

  /** Fails on its first attempt at Ann's account, which holds up nobody else's. */
  static final class Ledger {
    final CountDownLatch booked = new CountDownLatch(3);
    final Map<String, List<Integer>> accounts = new TreeMap<>();

    @On
    synchronized void book(Event<Received> event) {
      Received payment = event.payload();
      if (payment.cents() == 100 && event.attempt() == 1) {
        throw new IllegalStateException("The database is busy.");
      }
      accounts.computeIfAbsent(payment.account(), first -> new ArrayList<>()).add(payment.cents());
      booked.countDown();
    }
  }

  /** Runs the example. */
  public static void main(String[] args) throws Exception {
    try (LocalBroker broker = new LocalBroker()) {
      broker.createTopic("payments", 4);
      pay(broker.settings());
      book(broker.settings());
    }
  }

  private static void pay(Map<String, Object> kafka) {
    PaymentEventsEmitter till = PaymentEventsEmitter.create();
    try (KafkaBridge bridge =
        KafkaBridge.builder(kafka)
            .codec(JacksonCodec.create())
            .topic("payments")
            .send(till, "**")
            .build()) {
      bridge
          .confirm(
              () -> {
                till.emit().received("Ann", 100);
                till.emit().received("Bob", 70);
                till.emit().received("Ann", 250);
              })
          .join();
      System.out.println("Kafka has stored 3 payments");
    }
  }

  private static void book(Map<String, Object> kafka) throws InterruptedException {
    PaymentEventsEmitter payments = PaymentEventsEmitter.create();
    Ledger ledger = new Ledger();
    payments.bus().register(ledger);
    payments
        .bus()
        .onError(failure -> System.out.println("Try again: " + failure.cause().getMessage()));
    try (KafkaBridge bridge =
        KafkaBridge.builder(kafka)
            .codec(JacksonCodec.create())
            .topic("payments")
            .group("ledger")
            .replay()
            .receive(payments, "**")
            .build()) {
      if (!ledger.booked.await(1, TimeUnit.MINUTES)) {
        throw new IllegalStateException("The payments have not arrived.");
      }
      bridge.stopReceiving();
      System.out.println("Booked " + ledger.accounts + ", with a lag of " + bridge.lag());
    }
  }
}
