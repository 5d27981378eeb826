package dev.belfry.examples.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.examples.Printed;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class KafkaExampleTest {
  @Test
  void booksEachAccountInOrder() throws Exception {
    assertThat(Printed.by(KafkaExample::main))
        .containsExactly(
            "Kafka has stored 3 payments",
            "Try again: The database is busy.",
            "Booked {Ann=[100, 250], Bob=[70]}, with a lag of 0");
  }
}
