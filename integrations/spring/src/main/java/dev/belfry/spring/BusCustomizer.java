package dev.belfry.spring;

import dev.belfry.events.Bus;

/**
 * A bean that changes the bus before it is built.
 *
 * <pre>{@code
 * @Bean BusCustomizer history() { return bus -> bus.history(100); }
 * }</pre>
 */
@FunctionalInterface
public interface BusCustomizer {
  /** Changes a builder to which the properties have been applied. */
  void customize(Bus.Builder bus);
}
