package dev.belfry.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

/** The one test with a broker that every build runs. */
class KafkaBridgeTest extends WithKafka {
  @Test
  void eachKeyIsHeardInOrderAroundRetriesAndWhatKeepsFailingIsADeadLetter() {
    newTopic(3, Map.of());
    publish(0, 200, 10);

    KafkaBridge bridge =
        build(
            worker(
                    event ->
                        failingOn(n -> n == 7 || (n % 13 == 0 && event.attempt() == 1))
                            .accept(event))
                .maxDeliveries(3)
                .replay());
    awaitSettled();

    assertThat(heard).hasSize(199).doesNotHaveDuplicates().doesNotContain(7);
    assertEachKeyInOrder(10);
    assertThat(bridge.deadLetters())
        .singleElement()
        .asString()
        .contains("after 3 deliveries", "Not 7");
    assertThat(bridge.lag()).isZero();
    assertThat(bridge.trouble()).isEmpty();
  }
}
