package dev.belfry.spring;

import dev.belfry.nats.NatsBridge;

/**
 * A bean that changes the NATS bridge before it is built.
 *
 * <pre>{@code
 * @Bean BridgeCustomizer buffer() { return bridge -> bridge.buffer(1 << 20, Overflow.BLOCK); }
 * }</pre>
 */
@FunctionalInterface
public interface BridgeCustomizer {
  /** Changes a builder to which the properties have been applied. */
  void customize(NatsBridge.Builder bridge);
}
