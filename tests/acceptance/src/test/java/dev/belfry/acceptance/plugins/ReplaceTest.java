package dev.belfry.acceptance.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.acceptance.Plugins;
import dev.belfry.annotations.Events;
import dev.belfry.events.Bus;
import dev.belfry.events.ListenOptions;
import dev.belfry.fixtures.Waiting;
import dev.belfry.plugins.Extension;
import dev.belfry.plugins.PluginContext;
import dev.belfry.plugins.PluginDescriptor;
import dev.belfry.plugins.PluginException;
import dev.belfry.plugins.PluginHost;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplaceTest {
  @Events("sale")
  interface Sales {
    void made(int number);

    String price();
  }

  private final List<String> log = new CopyOnWriteArrayList<>();
  private final List<Throwable> errors = new CopyOnWriteArrayList<>();
  private ReplaceTest_SalesEmitter sales;

  private PluginHost host(Bus.Builder bus) {
    sales = ReplaceTest_SalesEmitter.of(bus.build());
    sales.bus().onError(failure -> errors.add(failure.cause()));
    return PluginHost.builder("shop", "1.0.0").bus(sales.bus()).build();
  }

  private PluginDescriptor till(String version, Consumer<PluginContext> start) {
    return Plugins.of(
        "till",
        List.of(),
        List.of("total:" + version),
        new Extension() {
          @Override
          public void start(PluginContext context) {
            log.add("start " + version);
            context.export("total", version, version);
            ReplaceTest_SalesEmitter.of(context.bus()).on().price(() -> version);
            start.accept(context);
          }

          @Override
          public void stop() {
            log.add("stop " + version);
          }
        });
  }

  private PluginDescriptor till(String version) {
    return till(version, context -> {});
  }

  private PluginDescriptor report() {
    return Plugins.of(
        "report",
        List.of("total:^1"),
        List.of(),
        context -> log.add("report of " + context.component("total", String.class)));
  }

  @Test
  void pluginsThatNeedItAreStartedAgainWithTheNewOne() {
    PluginHost host = host(Bus.builder());
    host.install(till("1.0.0"), report());

    host.replace(till("1.1.0"));

    assertThat(log)
        .containsExactly(
            "start 1.0.0", "report of 1.0.0", "stop 1.0.0", "start 1.1.0", "report of 1.1.0");
    assertThat(sales.collect().price()).containsExactly("1.1.0");
  }

  @Test
  void nothingIsStoppedForOneThatCouldNotBeInstalled() {
    PluginHost host = host(Bus.builder());
    host.install(till("1.0.0"), report());

    assertThatThrownBy(() -> host.replace(till("2.0.0")))
        .isInstanceOf(PluginException.class)
        .hasMessageContaining("total:^1");
    assertThatThrownBy(() -> host.replace(Plugins.of("tlil", context -> {})))
        .hasMessageContaining("Did you mean 'till'?");

    assertThat(log).containsExactly("start 1.0.0", "report of 1.0.0");
  }

  @Test
  void oldOneIsBackIfTheNewOneFailsToStart() {
    PluginHost host = host(Bus.builder());
    host.install(till("1.0.0"), report());
    PluginDescriptor broken =
        till(
            "1.1.0",
            context -> {
              throw new IllegalStateException("no licence");
            });

    assertThatThrownBy(() -> host.replace(broken))
        .hasMessageContainingAll("is running again", "no licence");

    assertThat(log).endsWith("start 1.1.0", "start 1.0.0", "report of 1.0.0");
    assertThat(sales.collect().price()).containsExactly("1.0.0");
  }

  @Test
  void emitWaitsForTheNewOneToHaveStarted() {
    PluginHost host = host(Bus.builder().closeTimeout(Duration.ofMinutes(1)));
    host.install(till("1.0.0"));
    CompletableFuture<String> price = new CompletableFuture<>();

    host.replace(
        Plugins.of(
            "till",
            context -> {
              Waiting.onNewThread(() -> price.complete(sales.emit().price()));
              Waiting.untilBlockedIn("Swap");
              ReplaceTest_SalesEmitter.of(context.bus()).on().price(() -> "new");
            }));

    assertThat(price.join()).isEqualTo("new");
    assertThat(errors).isEmpty();
  }

  @Test
  void emitThatTheStartItselfWaitsForIsReportedAndNoHang() {
    PluginHost host = host(Bus.builder().closeTimeout(Duration.ofMillis(50)));
    host.install(till("1.0.0"));

    host.replace(Plugins.of("till", context -> Waiting.onNewThread(sales.emit()::price).join()));

    assertThat(errors).singleElement().asString().contains("not replaced in time");
  }

  @ParameterizedTest
  @ValueSource(strings = {"at once", "queued", "on another thread"})
  void eachEventOfABusyThreadIsHeardOnceOrReported(String way) {
    PluginHost host = host(way.equals("queued") ? Bus.builder().asynchronous() : Bus.builder());
    ListenOptions options =
        way.startsWith("on") ? ListenOptions.defaults().asynchronous() : ListenOptions.defaults();
    AtomicInteger heard = new AtomicInteger();
    AtomicInteger last = new AtomicInteger();
    PluginDescriptor counter =
        Plugins.of(
            "counter",
            context ->
                ReplaceTest_SalesEmitter.of(context.bus())
                    .on(options)
                    .made(
                        number -> {
                          assertThat(last.getAndSet(number)).isLessThan(number);
                          heard.incrementAndGet();
                        }));
    host.install(counter);
    AtomicInteger emitted = new AtomicInteger();
    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Void> emitter =
        Waiting.onNewThread(
            () -> {
              while (!done.get()) {
                sales.emit().made(emitted.incrementAndGet());
              }
            });

    for (int i = 0; i < 20; i++) {
      int before = heard.get();
      Waiting.until(() -> heard.get() > before);
      host.replace(counter);
    }
    done.set(true);
    emitter.join();
    host.close();

    // Only an emit that had begun, and whose thread then stood still, can come too late.
    assertThat(errors).hasSize(emitted.get() - heard.get()).hasSizeLessThanOrEqualTo(20);
    assertThat(sales.bus().droppedCount()).isEqualTo(errors.size());
  }
}
