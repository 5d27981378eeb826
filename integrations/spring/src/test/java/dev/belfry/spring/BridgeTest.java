package dev.belfry.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.belfry.fixtures.Broker;
import dev.belfry.spring.Apps.Heard;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.health.contributor.HealthIndicator;

/** Two applications on a real NATS server. */
class BridgeTest {
  @Test
  void whatIsEmittedFromTheStartToTheShutdownArrives(@TempDir Path store) throws Exception {
    try (Broker server = new Broker(store, "")) {
      String[] common = {
        "belfry.nats.url=" + server.url(),
        "belfry.nats.stream=ORDERS",
        "belfry.events.asynchronous=true"
      };

      Apps.with(ListenersTest.Importer.class, ListenersTest.Slow.class)
          .withPropertyValues(common)
          .withPropertyValues("belfry.nats.send=order")
          .run(sender -> IntStream.range(3, 30).forEach(sender.getBean(OrderEvents.class)::placed));

      Apps.with(ListenersTest.Mailer.class)
          .withPropertyValues(common)
          .withPropertyValues(
              "belfry.nats.receive=order",
              "belfry.nats.durable=mail",
              "belfry.nats.replay=true",
              "belfry.nats.close-timeout=1s")
          .run(
              receiver -> {
                Heard heard = receiver.getBean(Heard.class);
                await().until(() -> heard.size() == 30);
                assertThat(heard).startsWith("mail 1").endsWith("mail 29", "mail -1");
                assertThat(
                        receiver
                            .getBean(MeterRegistry.class)
                            .get("belfry.nats.dead.letters")
                            .gauge()
                            .value())
                    .isZero();

                HealthIndicator health =
                    receiver.getBean("natsHealthIndicator", HealthIndicator.class);
                assertThat(health.health().getStatus()).hasToString("UP");
                server.killServer();
                await().until(() -> health.health().getStatus().toString().equals("DOWN"));
              });
    }
  }
}
