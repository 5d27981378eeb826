package dev.belfry.acceptance.ending;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.Bus;
import dev.belfry.fixtures.Jvm;
import dev.belfry.fixtures.Waiting;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExitTest {
  @ParameterizedTest
  @ValueSource(strings = {"return", "exit", "hook"})
  void queuedEventsAreHeardBeforeTheJvmEnds(String how) throws Exception {
    assertThat(Jvm.run(List.of(), Exits.class, how))
        .contains("heard 200")
        .doesNotContain("exiting");
  }

  @Test
  void whenMainReturnsTheyAreHeardBeforeAnyShutdownHookRuns() throws Exception {
    assertThat(Jvm.run(List.of(), Exits.class, "return").lines())
        .containsExactly("heard 200", "hook");
  }

  @ParameterizedTest
  @ValueSource(strings = {"return", "exit"})
  void whatIsLeftAtTheLimitIsLogged(String how) throws Exception {
    assertThat(Jvm.run(List.of(), Exits.class, how, "stuck"))
        .contains("The JVM is exiting, and Bus 'default' has events undelivered: {task.done=199}.");
  }

  @Test
  void applicationsOwnHookCanStillSeeTheRestThrough() throws Exception {
    assertThat(Jvm.run(List.of(), ClosesInAHook.class)).contains("exiting", "heard 3, left 0");
  }

  static final class ClosesInAHook {
    public static void main(String[] args) {
      TaskEventsEmitter tasks =
          TaskEventsEmitter.of(Bus.builder().closeTimeout(Duration.ZERO).build());
      CompletableFuture<Void> hookRuns = new CompletableFuture<>();
      AtomicInteger heard = new AtomicInteger();
      tasks.on().done(n -> hookRuns.thenRun(heard::incrementAndGet).join());
      WithGate.queue(tasks, 3);
      Runnable close =
          () -> {
            hookRuns.complete(null);
            int left = tasks.bus().close(WithGate.LONG).size();
            System.out.println("heard " + heard + ", left " + left);
          };
      Runtime.getRuntime().addShutdownHook(new Thread(close));
    }
  }

  @Test
  void daemonThatNeverStopsEmittingDoesNotKeepTheJvm() throws Exception {
    assertThat(Jvm.run(List.of(), Exits.class, "daemon")).contains("hook");
  }

  static final class Exits {
    public static void main(String[] args) {
      java.util.logging.Logger.getLogger("").getHandlers(); // Installs the log's own shutdown hook.
      boolean stuck = args.length > 1;
      Duration limit = stuck || args[0].equals("daemon") ? Duration.ofMillis(100) : WithGate.LONG;
      TaskEventsEmitter tasks =
          TaskEventsEmitter.of(Bus.builder().asynchronous().closeTimeout(limit).build());
      CountDownLatch started = new CountDownLatch(1);
      tasks
          .on()
          .done(
              n -> {
                started.countDown();
                LockSupport.parkNanos(1_000_000);
                if (stuck) {
                  new CompletableFuture<>().join();
                } else if (n == 199) {
                  System.out.println("heard 200");
                }
              });
      Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("hook")));
      Runnable emits =
          () ->
              IntStream.range(0, args[0].equals("daemon") ? 10_000_000 : 200)
                  .forEach(tasks.emit()::done);
      switch (args[0]) {
        case "hook" -> {
          Runtime.getRuntime().addShutdownHook(new Thread(emits));
          return;
        }
        case "daemon" -> {
          Thread daemon = new Thread(emits);
          daemon.setDaemon(true);
          daemon.start();
        }
        default -> emits.run();
      }
      try {
        started.await();
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
      if (args[0].equals("exit")) {
        System.exit(0);
      }
    }
  }

  @Test
  void idleBusIsCollectedThoughItWasNeverClosed() {
    TaskEventsEmitter tasks = TaskEventsEmitter.create();
    List<Integer> heard = new CopyOnWriteArrayList<>();
    tasks.on().done(heard::add);
    CompletableFuture<Void> kept = tasks.emitAsync().done(1);
    kept.join();
    WeakReference<?> listener = new WeakReference<>(heard);

    tasks = null;
    heard = null;

    Waiting.untilCollected(listener);
    assertThat(kept).isCompleted();
  }

  @Test
  void idleBusDoesNotKeepTheRuntimesClassLoader() throws Exception {
    assertThat(Jvm.run(List.of(), Unloads.class)).isEqualToIgnoringNewLines("collected");
  }

  static final class Unloads {
    public static void main(String[] args) throws Exception {
      WeakReference<?> loader = queueOneEvent();
      Waiting.untilCollected(loader);
      System.out.println("collected");
    }

    private static WeakReference<?> queueOneEvent() throws Exception {
      java.net.URL[] runtime = {Bus.class.getProtectionDomain().getCodeSource().getLocation()};
      ClassLoader loader = new java.net.URLClassLoader(runtime, null);
      Class<?> type = loader.loadClass(Bus.class.getName());
      Object builder = type.getMethod("builder").invoke(null);
      builder.getClass().getMethod("lenient").invoke(builder);
      builder
          .getClass()
          .getMethod("executor", Executor.class)
          .invoke(builder, (Executor) Runnable::run);
      Object bus = builder.getClass().getMethod("build").invoke(builder);
      type.getMethod("emitAsync", String.class, Object[].class).invoke(bus, "a", new Object[0]);
      return new WeakReference<>(loader);
    }
  }
}
