package dev.belfry.benchmarks.events;

/** The event object, made once so that no bus pays for it. */
public final class Tick extends org.springframework.context.ApplicationEvent {
  private static final long serialVersionUID = 1L;

  int amount = 1;

  Tick() {
    super("clock");
  }
}
