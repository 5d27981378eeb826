package dev.belfry.benchmarks.events;

/** The event object where NeoForge's bus takes part, which demands its own base class. */
public final class Beat extends net.neoforged.bus.api.Event {
  int amount = 1;
}
