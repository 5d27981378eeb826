package dev.belfry.acceptance.events;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.eventbus.EventBus;
import com.google.common.eventbus.Subscribe;
import dev.belfry.acceptance.events.GuavaTwinTest_MovesPayload.Jumped;
import dev.belfry.acceptance.events.GuavaTwinTest_MovesPayload.Walked;
import dev.belfry.annotations.Events;
import dev.belfry.annotations.On;
import dev.belfry.events.Bus;
import dev.belfry.events.ErrorPolicy;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Runs the same scripts on Guava's bus, and on the mapping that the manual gives for it. */
class GuavaTwinTest {
  @Events("move")
  interface Moves {
    void walked(int depth, int number);

    void jumped(int depth, int number);
  }

  private record Side(
      Consumer<Object> register, Consumer<Object> unregister, Consumer<Object> post) {}

  /** One run. Both sides draw the same numbers for as long as they make the same calls. */
  static final class Script {
    final List<String> calls = new ArrayList<>();
    final Random random;
    Side side;
    int posted;

    Script(long seed) {
      random = new Random(seed);
    }

    void post(int depth) {
      side.post.accept(
          random.nextBoolean() ? new Walked(depth, ++posted) : new Jumped(depth, ++posted));
    }

    void hear(String who, Object event, int depth) {
      calls.add(who + " hears " + event);
      while (depth < 3 && random.nextInt(5) == 0) {
        post(depth + 1);
      }
      calls.add(who + " is done");
      if (random.nextInt(20) == 0) {
        throw new IllegalStateException(who);
      }
    }

    List<String> run(Side on) {
      side = on;
      List<Object> all = new ArrayList<>();
      for (int i = 0; i < 3; i++) {
        all.addAll(
            List.of(
                new Walker(this, "w" + i), new Athlete(this, "a" + i), new Watcher(this, "s" + i)));
      }
      Set<Object> registered = new HashSet<>();
      for (int step = 0; step < 100; step++) {
        Object any = all.get(random.nextInt(all.size()));
        int choice = random.nextInt(10);
        if (choice < 3) {
          registered.add(any);
          side.register.accept(any);
        } else if (choice < 5 && registered.remove(any)) {
          side.unregister.accept(any);
        } else {
          post(0);
          calls.add("returned");
        }
      }
      return calls;
    }
  }

  static class Walker {
    final Script script;
    final String name;

    Walker(Script script, String name) {
      this.script = script;
      this.name = name;
    }

    @Subscribe
    @On
    public void walked(Walked event) {
      script.hear(name, event, event.depth());
    }
  }

  static class Athlete extends Walker {
    Athlete(Script script, String name) {
      super(script, name);
    }

    @Subscribe
    @On
    public void jumped(Jumped event) {
      script.hear(name, event, event.depth());
    }
  }

  /** Guava calls the subscribers of a supertype after those of the event's own class. */
  record Watcher(Script script, String name) {
    @Subscribe
    @On(order = 1)
    public void moved(GuavaTwinTest_MovesPayload event) {
      script.hear(
          name, event, event instanceof Walked walked ? walked.depth() : ((Jumped) event).depth());
    }
  }

  private static List<String> onGuava(long seed) {
    Script script = new Script(seed);
    EventBus bus =
        new EventBus((failure, context) -> script.calls.add(failure.getMessage() + " failed"));
    return script.run(new Side(bus::register, bus::unregister, bus::post));
  }

  private static List<String> onBelfry(long seed, Bus.Builder settings) {
    Script script = new Script(seed);
    try (Bus bus = settings.errorPolicy(ErrorPolicy.REPORT).build()) {
      bus.onError(failure -> script.calls.add(failure.cause().getMessage() + " failed"));
      Moves moves = GuavaTwinTest_MovesEmitter.of(bus).emit();
      return script.run(
          new Side(
              bus::register,
              bus::off,
              event -> {
                if (event instanceof Walked walked) {
                  moves.walked(walked.depth(), walked.number());
                } else if (event instanceof Jumped jumped) {
                  moves.jumped(jumped.depth(), jumped.number());
                }
              }));
    }
  }

  @Test
  void makesTheSameCallsInTheSameOrder() {
    for (long seed = 0; seed < 100; seed++) {
      assertThat(onBelfry(seed, Bus.builder().asynchronous().executor(Runnable::run)))
          .as("seed %d", seed)
          .isEqualTo(onGuava(seed))
          .hasSizeGreaterThan(100);
    }
  }

  @Test
  void plainBusGoesDepthFirstAndSoDiffers() {
    assertThat(onBelfry(0, Bus.builder())).isNotEqualTo(onGuava(0));
  }
}
