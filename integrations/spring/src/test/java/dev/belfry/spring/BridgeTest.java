package dev.belfry.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.belfry.spring.Apps.Heard;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.health.contributor.HealthIndicator;

/** Two applications on a real NATS server. */
class BridgeTest {
  private static String program() {
    Optional<String> found =
        Stream.concat(
                Stream.of(System.getenv("PATH").split(File.pathSeparator)), Stream.of("/usr/sbin"))
            .map(folder -> folder + "/nats-server")
            .filter(path -> new File(path).canExecute())
            .findFirst();
    Assumptions.assumeTrue(
        found.isPresent() || Boolean.getBoolean("nats.required"), "nats-server is not installed.");
    return found.orElseThrow();
  }

  @Test
  void whatIsEmittedFromTheStartToTheShutdownArrives(@TempDir Path store) throws Exception {
    Process server =
        new ProcessBuilder(program(), "-a", "127.0.0.1", "-p", "-1", "-js", "-sd", store.toString())
            .redirectErrorStream(true)
            .redirectOutput(store.resolve("log").toFile())
            .start();
    try {
      await().until(() -> Files.readString(store.resolve("log")).contains("Server is ready"));
      String url =
          "nats://"
              + Files.readString(store.resolve("log"))
                  .replaceFirst("(?s).*client connections on (\\S+).*", "$1");
      String[] common = {
        "belfry.nats.url=" + url, "belfry.nats.stream=ORDERS", "belfry.events.asynchronous=true"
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
                server.destroyForcibly();
                await().until(() -> health.health().getStatus().toString().equals("DOWN"));
              });
    } finally {
      server.destroyForcibly().onExit().join();
    }
  }
}
