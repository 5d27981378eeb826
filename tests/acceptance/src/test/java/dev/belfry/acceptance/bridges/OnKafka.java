package dev.belfry.acceptance.bridges;

import dev.belfry.fixtures.KafkaCluster;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.kafka.KafkaBridge;
import java.util.Map;

/** A topic of its own, on the broker that the tests share. */
public final class OnKafka extends Backbone {
  private final KafkaCluster kafka = KafkaCluster.shared();
  private final String topic = kafka.newTopic(4, Map.of());

  @Override
  Link build(Plan plan) {
    KafkaBridge.Builder builder =
        KafkaBridge.builder(kafka.settings())
            .topic(topic)
            .replay()
            .backoff(PAUSE, PAUSE)
            .concurrency(plan.concurrency)
            .maxDeliveries(plan.maxDeliveries)
            .grace(plan.grace);
    if (plan.group != null) {
      builder.group(plan.group + topic);
    }
    if (plan.sent != null) {
      builder.send(plan.sent, "**");
    }
    if (plan.received != null) {
      builder.receive(plan.received, "**");
    }
    KafkaBridge bridge =
        (plan.later ? builder.receiveLater() : builder).codec(JacksonCodec.create()).build();
    return new Link(
        bridge::confirm,
        () ->
            bridge
                .deadLetters()
                .map(
                    letter ->
                        new Letter(letter.cause(), letter.data(), () -> bridge.resend(letter)))
                .toList(),
        bridge::close);
  }

  @Override
  public void awaitSettled(String group) {
    kafka.awaitSettled(topic, group + topic);
  }

  @Override
  long stored() {
    return kafka.ends(topic).values().stream().mapToLong(Long::longValue).sum();
  }
}
