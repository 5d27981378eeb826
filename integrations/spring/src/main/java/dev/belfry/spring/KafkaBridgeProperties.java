package dev.belfry.spring;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings of the Kafka bridge, beside those under {@code spring.kafka}. What is unset has the
 * default of the bridge itself.
 *
 * @param schemas The schemas whose events are sent and received, by their prefix or the name of
 *     their interface.
 * @param send The schemas whose events are only sent.
 * @param receive The schemas whose events are only received.
 * @param topic The topic, which must exist.
 * @param group The consumer group. That of spring.kafka.consumer.group-id is used if unset.
 * @param replay Whether a new group starts with the oldest record of the topic.
 * @param concurrency How many events' listeners may run at once.
 * @param window How many records of a partition are taken, from its oldest unfinished one on.
 * @param maxDeliveries How often listeners may fail on an event before it becomes a dead letter.
 * @param deadLetterTopic The topic of the dead letters.
 * @param closeTimeout How long each step of a shutdown may take.
 * @param properties Settings of Kafka's clients for the bridge alone, which win over spring.kafka.
 */
@ConfigurationProperties("belfry.kafka")
public record KafkaBridgeProperties(
    @DefaultValue List<String> schemas,
    @DefaultValue List<String> send,
    @DefaultValue List<String> receive,
    @Nullable String topic,
    @Nullable String group,
    @DefaultValue("false") boolean replay,
    @Nullable Integer concurrency,
    @Nullable Integer window,
    @Nullable Integer maxDeliveries,
    @Nullable String deadLetterTopic,
    @Nullable Duration closeTimeout,
    @DefaultValue Map<String, String> properties) {
  boolean receives() {
    return !schemas.isEmpty() || !receive.isEmpty();
  }

  /** Leaves out the clients' settings, which may be secret. */
  @Override
  public String toString() {
    return "The settings of the Kafka bridge";
  }
}
