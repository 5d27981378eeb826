package dev.belfry.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.annotations.On;
import dev.belfry.fixtures.KafkaCluster;
import dev.belfry.fixtures.Ports;
import dev.belfry.fixtures.Waiting;
import dev.belfry.spring.Apps.Heard;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.tracing.Tracer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** Applications on a real Kafka broker. */
class KafkaTest {
  static class Tracked {
    private final Heard heard;
    private final Tracer tracer;

    Tracked(Heard heard, Tracer tracer) {
      this.heard = heard;
      this.tracer = tracer;
    }

    @On
    void placed(OrderEventsPayload.Placed placed) {
      heard.add(placed.number() + " " + tracer.currentSpan().context().traceId());
    }
  }

  /** Has either Boot's support for Kafka, or only the client. */
  private static ApplicationContextRunner application(boolean withSpringKafka, Class<?>... beans) {
    ApplicationContextRunner runner = Apps.with(beans);
    return withSpringKafka
        ? runner
        : runner.withClassLoader(new FilteredClassLoader("org.springframework.kafka"));
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eventsArriveInOneTraceAndTheBridgeShowsItsHealthAndLag(boolean withSpringKafka) {
    KafkaCluster kafka = KafkaCluster.shared();
    String topic = kafka.newTopic(2, Map.of());
    String[] common = {
      "spring.kafka.bootstrap-servers=" + kafka.servers(),
      "spring.kafka.consumer.group-id=mail of " + topic,
      "spring.kafka.properties.linger.ms=1",
      "belfry.kafka.topic=" + topic,
      "management.tracing.sampling.probability=1"
    };
    List<String> sent = new ArrayList<>();

    application(withSpringKafka)
        .withPropertyValues(common)
        .withPropertyValues("belfry.kafka.send=order")
        .run(
            sender ->
                Observation.createNotStarted("checkout", sender.getBean(ObservationRegistry.class))
                    .observe(
                        () -> {
                          for (int number = 0; number < 10; number++) {
                            sent.add(
                                number
                                    + " "
                                    + sender
                                        .getBean(Tracer.class)
                                        .currentSpan()
                                        .context()
                                        .traceId());
                            sender.getBean(OrderEvents.class).placed(number);
                          }
                        }));

    application(withSpringKafka, Tracked.class)
        .withPropertyValues(common)
        .withPropertyValues("belfry.kafka.receive=order", "belfry.kafka.replay=true")
        .run(
            receiver -> {
              MeterRegistry meters = receiver.getBean(MeterRegistry.class);
              Waiting.until(() -> meters.get("belfry.kafka.lag").gauge().value() == 0);
              assertThat(receiver.getBean(Heard.class))
                  .hasSize(10)
                  .containsExactlyInAnyOrderElementsOf(sent);
              assertThat(meters.get("belfry.kafka.dead.letters").gauge().value()).isZero();

              HealthIndicator health =
                  receiver.getBean("kafkaHealthIndicator", HealthIndicator.class);
              assertThat(health.health().getStatus()).hasToString("UP");
              KafkaCluster.get(kafka.admin.deleteTopics(List.of(topic)).all());
              Waiting.until(() -> health.health().getStatus().toString().equals("DOWN"));
            });
  }

  /** Each is refused before any client is made. */
  @ParameterizedTest
  @CsvSource({
    "true, spring.kafka.producer.acks=1, acks=1 is refused",
    "false, spring.kafka.consumer.properties.enable.auto.commit=true, enable.auto.commit=true is refused",
    "false, spring.kafka.ssl.bundle=mine, reads spring.kafka.ssl.bundle",
    "false, belfry.kafka.receive=order, Set belfry.kafka.group"
  })
  void settingThatCannotBeFollowedStopsTheStart(
      boolean withSpringKafka, String property, String message) throws IOException {
    application(withSpringKafka)
        .withPropertyValues(
            "spring.kafka.bootstrap-servers=127.0.0.1:" + Ports.reserve(),
            "belfry.kafka.topic=orders",
            "belfry.kafka.send=order",
            property)
        .run(context -> assertThat(context).getFailure().rootCause().hasMessageContaining(message));
  }
}
