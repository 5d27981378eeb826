package dev.belfry.spring;

import dev.belfry.outbox.Outbox;

/**
 * A bean that changes the outbox before it is built.
 *
 * <pre>{@code
 * @Bean OutboxCustomizer upgrade() { return outbox -> outbox.threads(4); }
 * }</pre>
 */
@FunctionalInterface
public interface OutboxCustomizer {
  /** Changes a builder to which the properties have been applied. */
  void customize(Outbox.Builder outbox);
}
