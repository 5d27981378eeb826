package dev.belfry.spring;

import dev.belfry.events.Bus;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.scheduling.concurrent.ExecutorConfigurationSupport;

/** Starts and stops in two phases, with the application's own life-cycle beans between them. */
final class Phases {
  /** Boot's web server starts after this phase, and stops before it. */
  private static final int INSIDE_THE_SERVER = SmartLifecycle.DEFAULT_PHASE - 4096;

  private final ConfigurableApplicationContext context;
  private final Bus bus;
  private final List<Carrier> carriers;
  private Duration timeLeft;

  Phases(
      ConfigurableApplicationContext context,
      Bus bus,
      List<Carrier> carriers,
      Duration closeTimeout) {
    this.context = context;
    this.bus = bus;
    this.carriers = carriers;
    this.timeLeft = closeTimeout;
  }

  /**
   * Brings events in once all else runs. It drains the bus while what the listeners use still does.
   */
  SmartLifecycle intake() {
    return new Phase(
        INSIDE_THE_SERVER,
        () -> carriers.forEach(carrier -> carrier.start().run()),
        () -> carriers.forEach(carrier -> carrier.pause().run()),
        this::stopBringing);
  }

  private void stopBringing() {
    carriers.forEach(carrier -> carrier.stopBringing().run());
    drain();
  }

  /** Closes last, before any bean is destroyed, so that other beans may emit as they stop. */
  SmartLifecycle ending() {
    return new Phase(
        Integer.MIN_VALUE + 1000,
        () -> {},
        null,
        () -> {
          stopBringing(); // A phase that is paused is not stopped again.
          // One that awaits its tasks would do so only when it is destroyed, and they may still
          // emit.
          context
              .getBeansOfType(ExecutorConfigurationSupport.class, false, false)
              .values()
              .forEach(ExecutorConfigurationSupport::shutdown);
          drain();
          carriers.forEach(carrier -> carrier.close().run());
          if (context.getBeansOfType(Bus.class, false, false).containsValue(bus)) {
            bus.close(Duration.ofSeconds(1));
          } else {
            context.getBean(StartUp.class).unsubscribeAll();
          }
        });
  }

  private void drain() {
    long start = System.nanoTime();
    bus.awaitIdle(timeLeft);
    timeLeft =
        Collections.max(List.of(timeLeft.minusNanos(System.nanoTime() - start), Duration.ZERO));
  }

  private final class Phase implements SmartLifecycle {
    private final int number;
    private final Runnable onStart;
    private final @Nullable Runnable onPause;
    private final Runnable onStop;
    private volatile boolean running;

    Phase(int number, Runnable onStart, @Nullable Runnable onPause, Runnable onStop) {
      this.number = number;
      this.onStart = onStart;
      this.onPause = onPause;
      this.onStop = onStop;
    }

    @Override
    public void start() {
      onStart.run();
      running = true;
    }

    /** What is closed cannot start again, so a context that is only stopped pauses it at most. */
    @Override
    public void stop() {
      if (context.isClosed()) {
        running = false;
        onStop.run();
      } else if (onPause != null) {
        running = false;
        onPause.run();
      }
    }

    @Override
    public boolean isRunning() {
      return running;
    }

    @Override
    public int getPhase() {
      return number;
    }
  }
}
