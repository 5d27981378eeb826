package dev.belfry.spring;

import dev.belfry.kafka.KafkaBridge;

/**
 * A bean that changes the Kafka bridge before it is built.
 *
 * <pre>{@code
 * @Bean KafkaBridgeCustomizer older(OrderEventsEmitter orders) { return bridge -> bridge.accept(orders, "^1"); }
 * }</pre>
 */
@FunctionalInterface
public interface KafkaBridgeCustomizer {
  /** Changes a builder to which the properties have been applied. */
  void customize(KafkaBridge.Builder bridge);
}
