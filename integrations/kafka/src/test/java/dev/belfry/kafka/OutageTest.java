package dev.belfry.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.fixtures.KafkaCluster;
import dev.belfry.fixtures.Waiting;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Sending while the broker is away. */
@Tag("slow")
class OutageTest extends WithKafka {
  @Override
  KafkaCluster cluster() throws IOException {
    return new KafkaCluster(1, "");
  }

  @Override
  @AfterEach
  void closeBridges() {
    try (KafkaCluster own = kafka) {
      super.closeBridges();
    }
  }

  @Test
  void emitNeverWaitsAndWhatWasBufferedArrivesInOrder() throws Exception {
    build(worker());
    AccountsEmitter sender = process();
    // With these the producer's own send would block for an hour, at first and whenever it is full.
    KafkaBridge bridge =
        build(
            builder()
                .producer(Map.of("max.block.ms", 3_600_000, "buffer.memory", 40_000))
                .send(sender, "**"));
    KafkaBridge usual = build(builder().send(sender, "account.noted"));
    kafka.kill(0);

    CompletableFuture<Void> stored =
        bridge.confirm(
            () -> IntStream.range(0, 2000).forEach(n -> sender.emit().paid("k" + n % 4, n)));
    CompletableFuture<Void> noted = usual.confirm(() -> sender.emit().noted("a"));

    assertThat(bridge.trouble()).get().asString().contains("no broker has answered");
    Waiting.until(
        () ->
            errors.stream()
                    .filter(error -> error.getMessage().contains("sending is held up"))
                    .count()
                == 2);
    assertThat(List.of(stored, noted)).noneMatch(CompletableFuture::isDone);
    kafka.start(0);
    CompletableFuture.allOf(stored, noted).join();
    Waiting.until(Duration.ofSeconds(90), () -> heard.size() >= 2000);
    assertThat(heard).hasSize(2000);
    assertEachKeyInOrder(4);
    Waiting.until(() -> bridge.trouble().isEmpty());
  }

  @Test
  void whatCannotBeSentIsThrownOrReported() {
    AccountsEmitter sender = process();
    KafkaBridge bridge = build(builder().closeTimeout(Duration.ofMillis(200)).send(sender, "**"));
    bridge.confirm(() -> sender.emit().paid("a", 0)).join();
    kafka.kill(0);

    assertThatThrownBy(() -> sender.emit().noted("x".repeat(2 << 20)))
        .isInstanceOf(BridgeException.class)
        .hasMessageContaining("max.request.size");
    errors.clear();
    CompletableFuture<Void> stored =
        bridge.confirm(() -> IntStream.range(0, 5).forEach(n -> sender.emit().paid("a", n)));
    bridge.close();

    assertThatThrownBy(stored::join).hasCauseInstanceOf(BridgeException.class);
    assertThat(errors).hasSize(5).allMatch(error -> error.getMessage().contains("was not sent"));
    Waiting.until(
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().matches("belfry-kafka.*|kafka-producer.*")));
  }
}
