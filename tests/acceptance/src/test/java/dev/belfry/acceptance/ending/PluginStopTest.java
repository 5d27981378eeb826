package dev.belfry.acceptance.ending;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.acceptance.Plugins;
import dev.belfry.events.Bus;
import dev.belfry.events.Scope;
import dev.belfry.events.Subscription;
import dev.belfry.fixtures.Waiting;
import dev.belfry.plugins.PluginHost;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PluginStopTest extends WithGate {
  private static PluginHost host(TaskEventsEmitter tasks) {
    return PluginHost.builder("shop", "1.0.0").bus(tasks.bus()).build();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void queuedEventsAreHeardBeforeThePluginStops(boolean closingTheHost) {
    TaskEventsEmitter tasks = tasks(Bus.builder().closeTimeout(LONG));
    PluginHost host = host(tasks);
    AtomicInteger heardAtStop = new AtomicInteger();
    host.install(
        Plugins.of(
            "audit",
            context -> TaskEventsEmitter.of(context.bus()).on().done(this::gated),
            () -> heardAtStop.set(heard.size())));
    queue(tasks, 500);

    whileItWaits(closingTheHost ? host::close : () -> host.remove("audit"));

    assertThat(heardAtStop).hasValue(500);
    assertNothingDropped(tasks.bus());
  }

  @Test
  void whatOthersEmitWhileItDrainsDoesNotReachItAfterItHasStopped() {
    TaskEventsEmitter tasks = tasks(Bus.builder().closeTimeout(LONG));
    PluginHost host = host(tasks);
    CompletableFuture<Subscription> listener = new CompletableFuture<>();
    host.install(
        Plugins.of(
            "audit",
            context ->
                listener.complete(TaskEventsEmitter.of(context.bus()).on().done(this::gated)),
            () -> heard.add("stop")));
    queue(tasks, 2);

    CompletableFuture<Void> removed = Waiting.onNewThread(() -> host.remove("audit"));
    Waiting.until(() -> !listener.join().isActive());
    CompletableFuture<Void> late = tasks.emitAsync().done(9);
    openGate();
    CompletableFuture.allOf(removed, late).join();

    assertThat(heard).containsExactly(0, 1, "stop");
  }

  @Test
  void stageThatItLeavesOpenDoesNotHoldUpTheHost() {
    TaskEventsEmitter tasks = tasks(Bus.builder().closeTimeout(Duration.ofMillis(5)));
    PluginHost host = host(tasks);
    host.install(
        Plugins.of(
            "slow",
            context ->
                TaskEventsEmitter.of(context.bus())
                    .on()
                    .inTurn(
                        n -> {
                          atGate.countDown();
                          return new CompletableFuture<>();
                        })));
    tasks.on().inTurn(n -> CompletableFuture.completedFuture(String.valueOf(heard.add(n))));
    CompletableFuture<?> held = tasks.emitAsync().inTurn(1);
    Waiting.await(atGate);

    host.remove("slow");

    assertThat(tasks.emitAsync().inTurn(2)).succeedsWithin(LONG);
    assertThat(heard).containsExactly(1, 2);
    assertDropped(tasks.bus(), List.of(held));
  }

  @Test
  void closeLetsAnOlderPluginsFollowUpsReachANewerOne() {
    PluginHost host = PluginHost.builder("shop", "1.0.0").build();
    host.install(
        Plugins.of(
            "older",
            context -> {
              TaskEventsEmitter tasks = TaskEventsEmitter.of(context.bus());
              tasks
                  .on(onPool)
                  .done(
                      n -> {
                        passGate();
                        tasks.emitAsync().followed(n);
                      });
            }),
        Plugins.of(
            "newer", context -> TaskEventsEmitter.of(context.bus()).on().followed(heard::add)));
    queue(TaskEventsEmitter.of(host.bus()), 20);

    whileItWaits(host::close);

    assertThat(heard).isEqualTo(numbers(20));
  }

  @Test
  void whatItOwnsOnAnotherBusIsDrainedToo() {
    TaskEventsEmitter elsewhere = tasks(Bus.builder());
    PluginHost host = host(tasks(Bus.builder().closeTimeout(LONG)));
    host.install(
        Plugins.of(
            "audit", context -> context.own(Scope.create(elsewhere.on(onPool).done(this::gated)))));
    queue(elsewhere, 50);

    whileItWaits(() -> host.remove("audit"));

    assertThat(heard).isEqualTo(numbers(50));
    assertThat(elsewhere.listenerCount("**")).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatIsLeftAtTheLimitIsDropped(boolean owned) {
    TaskEventsEmitter tasks = tasks(Bus.builder().closeTimeout(Duration.ofMillis(5)));
    PluginHost host = host(tasks);
    host.install(
        Plugins.of(
            "audit",
            context -> {
              if (owned) {
                context.own(tasks.on().done(this::gated));
              } else {
                TaskEventsEmitter.of(context.bus()).on().done(this::gated);
              }
            }));
    List<CompletableFuture<Void>> futures = queue(tasks, 10);
    Waiting.await(atGate);

    host.close();

    assertDropped(tasks.bus(), futures.subList(1, 10));
  }

  @Test
  void whatItEmitsAsItStopsOrFailsToStartIsHeard() {
    TaskEventsEmitter tasks = tasks(Bus.builder().closeTimeout(LONG));
    PluginHost host = host(tasks);

    assertThatThrownBy(
            () ->
                host.install(
                    Plugins.of(
                        "polite",
                        context ->
                            TaskEventsEmitter.of(context.bus()).on(onPool).followed(heard::add),
                        () -> tasks.emitAsync().followed(2)),
                    Plugins.of(
                        "broken",
                        context -> {
                          TaskEventsEmitter.of(context.bus()).on(onPool).done(heard::add);
                          tasks.emitAsync().done(1);
                          throw new IllegalStateException("no");
                        })))
        .hasMessageContaining("failed to start");

    assertThat(heard).containsExactly(1, 2);
  }
}
