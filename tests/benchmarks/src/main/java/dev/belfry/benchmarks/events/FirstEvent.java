package dev.belfry.benchmarks.events;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.On;
import dev.belfry.annotations.Wiring;
import dev.belfry.events.Bus;

/** Programs that deliver one event and exit, for {@link StartupBenchmark}. */
public final class FirstEvent {
  private static boolean heard;

  private FirstEvent() {}

  /** The schema. */
  @Events
  interface Greetings {
    void greeted(String name);
  }

  /** Starts the JVM and nothing else. */
  static final class Nothing {
    public static void main(String[] args) {}
  }

  /** Delivers with Belfry. */
  static final class Belfry {
    public static void main(String[] args) {
      FirstEvent_GreetingsEmitter greetings = FirstEvent_GreetingsEmitter.create();
      greetings.on().greeted(name -> heard = true);
      greetings.emit().greeted("a");
      check();
    }
  }

  /** What listens in the wired program. */
  static final class Greeter {
    @On(events = Greetings.class, value = "greeted")
    void greeted(String name) {
      heard = true;
    }
  }

  /** Delivers with Belfry, through a wiring. */
  @Wiring
  record Wired(Greeter greeter) {
    public static void main(String[] args) {
      Bus bus = Bus.create();
      FirstEvent_WiredWiring.subscribe(new Wired(new Greeter()), bus);
      FirstEvent_GreetingsEmitter.of(bus).emit().greeted("a");
      check();
    }
  }

  /** Delivers with greenrobot's bus. */
  public static final class Greenrobot {
    public static void main(String[] args) {
      org.greenrobot.eventbus.EventBus bus =
          org.greenrobot.eventbus.EventBus.builder().eventInheritance(false).build();
      bus.register(new Greenrobot());
      bus.post("a");
      check();
    }

    @org.greenrobot.eventbus.Subscribe
    public void greeted(String name) {
      heard = true;
    }
  }

  private static void check() {
    if (!heard) {
      throw new IllegalStateException("The event was not delivered.");
    }
  }
}
