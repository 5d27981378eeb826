package dev.belfry.acceptance.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.events.Bus;
import dev.belfry.fixtures.Waiting;
import dev.belfry.plugins.PluginDescriptor;
import dev.belfry.plugins.PluginEvent;
import dev.belfry.plugins.PluginHost;
import dev.belfry.testing.ManualExecutor;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plugins with class loaders of their own. */
class PluginLoaderTest {
  private static final String SOURCE =
      """
      import dev.belfry.annotations.*; import dev.belfry.plugins.*;
      @Events("own") interface Own { void made(Object thing); }
      @Plugin(name = "twin") class Twin implements Extension { public void start(PluginContext context) {} }
      @Plugin(name = "twin") public class Guest implements Extension {
        static class Broken extends Exception { Broken(String step) { super("no " + step, new Error("why")); } }
        PluginContext context;
        { checkLoader(); }
        public void start(PluginContext context) throws Broken { this.context = context; step("start"); }
        public void stop() throws Broken { step("stop"); }
        void step(String step) throws Broken {
          checkLoader();
          OwnEmitter.of(context.bus()).emitAsync().made(this);
          context.bus().emit("shown", this);
          context.bus().emit("told", step);
          if (context.hostName().equals(step)) throw new Broken(step);
        }
        void checkLoader() {
          if (Thread.currentThread().getContextClassLoader() != getClass().getClassLoader()) throw new Error("loader");
        }
      }
      """;

  @TempDir static Path classes;
  private final Bus bus = Bus.builder().lenient().history(99).statistics().maxNesting(9).build();

  @BeforeAll
  static void compile() throws IOException {
    String path = System.getProperty("java.class.path");
    Path source = Files.writeString(classes.resolve("Guest.java"), SOURCE);
    assertThat(
            ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(
                    System.out,
                    System.err,
                    "-cp",
                    path,
                    "-processorpath",
                    path,
                    "-d",
                    classes.toString(),
                    source.toString()))
        .isZero();
  }

  private static PluginDescriptor load(String name) throws Exception {
    var constructor =
        new URLClassLoader(new URL[] {classes.toUri().toURL()}).loadClass(name).getConstructor();
    constructor.setAccessible(true);
    return (PluginDescriptor) constructor.newInstance();
  }

  /** The plugin fails in the step that its host is named after. */
  private PluginHost host(String failingStep) {
    return PluginHost.builder(failingStep, "1.0.0").bus(bus).build();
  }

  @Test
  void pluginRunsWithItsOwnContextLoaderAndTheThreadGetsItsOwnBack() throws Exception {
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    PluginHost host = host("none");
    PluginDescriptor plugin = load("GuestDescriptor");
    WeakReference<?> loader = new WeakReference<>(plugin.getClass().getClassLoader());

    host.install(plugin);
    host.remove("twin");
    plugin = null;

    assertThat(Thread.currentThread().getContextClassLoader()).isSameAs(before);
    Waiting.untilCollected(loader);
    assertThat(bus.history("told")).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"start", "stop"})
  void failedPluginsLoaderIsCollectedThoughTheHistoryKeepsItsFailure(String step) throws Exception {
    PluginHost host = host(step);
    List<String> live = new ArrayList<>();
    host.events()
        .on(
            PluginEvent.Failed.class,
            event -> live.add(event.payload().cause().getClass().getName()));

    Waiting.untilCollected(installAndRemove(host));

    assertThat(live).containsExactly("Guest$Broken");
    Throwable kept =
        ((PluginEvent.Failed) host.events().history("plugin.failed").get(0).payload()).cause();
    assertThat(kept)
        .hasToString("Guest$Broken: no " + step)
        .hasRootCauseMessage("why")
        .hasStackTraceContaining("Guest.step");
  }

  @Test
  void eventThatIsStillQueuedDoesNotBringThePluginIntoTheHistory() throws Exception {
    ManualExecutor later = new ManualExecutor();
    Bus queuing = Bus.builder().lenient().asynchronous().history(9).executor(later).build();

    WeakReference<?> loader =
        installAndRemove(PluginHost.builder("start", "1.0.0").bus(queuing).build());
    later.runAll();

    Waiting.untilCollected(loader);
    assertThat(queuing.hasFired("told")).isTrue();
  }

  private static WeakReference<?> installAndRemove(PluginHost host) throws Exception {
    PluginDescriptor plugin = load("GuestDescriptor");
    assertThatThrownBy(
            () -> {
              host.install(plugin);
              host.remove("twin");
            })
        .hasMessageContaining("Guest$Broken");
    return new WeakReference<>(plugin.getClass().getClassLoader());
  }

  @Test
  void pluginsOfOneNameAreToldApartByClassOrElseByLoader() throws Exception {
    PluginHost host = host("none");
    host.install(load("TwinDescriptor"));

    assertThatThrownBy(() -> host.install(load("GuestDescriptor")))
        .hasMessageContaining("They are GuestDescriptor and TwinDescriptor.");
    assertThatThrownBy(() -> host.install(load("TwinDescriptor")))
        .hasMessageContaining("They are TwinDescriptor from java.net.URLClassLoader@");
  }
}
