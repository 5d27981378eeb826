package dev.belfry.processor.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.Bus;
import dev.belfry.plugins.PluginDescriptor;
import dev.belfry.plugins.PluginHost;
import dev.belfry.processor.Build;
import dev.belfry.processor.Javac;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PluginProcessorTest {
  private static final String HEAD = "package p; import dev.belfry.plugins.*; ";
  private static final String START = "public void start(PluginContext context) {}";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          @Plugin(name = "a b") class A implements Extension { START }                      | 'a b' is not a valid name
          @Plugin(name = "a", version = "1") class A implements Extension { START }         | not a valid version
          @Plugin(name = "a", host = "[1,2)") class A implements Extension { START }        | Maven's brackets
          @Plugin(name = "a", requires = "b:^y") class A implements Extension { START }     | not a valid range
          @Plugin(name = "a", requires = "b:") class A implements Extension { START }       | is empty
          @Plugin(name = "a", requires = "a:^1") class A implements Extension { START }     | which is itself
          @Plugin(name = "a", exports = "b:^1") class A implements Extension { START }      | not a valid version
          @Plugin(name = "a") class A {}                                                    | Add 'implements Extension'
          @Plugin(name = "a") abstract class A implements Extension {}                      | not a concrete class
          @Plugin(name = "a") class A implements Extension { A(int n) {} START }            | has no constructor without parameters
          @Plugin(name = "a") class A implements Extension { private A() {} START }         | has no constructor without parameters
          @Plugin(name = "a") class A<T> implements Extension { START }                     | is generic
          class A { @Plugin(name = "a") class B implements Extension { START } }            | Make it static
          """)
  void mistakeGetsOneErrorOnItsLine(String source, String advice) {
    assertThat(Build.of(HEAD + "\n" + source.replace("START", START)).errors())
        .singleElement()
        .asString()
        .startsWith("A.java:2: ")
        .contains(advice);
  }

  @Test
  void namedModuleIsToldTheLineToAdd(@TempDir Path folder) throws IOException {
    Path source =
        Files.writeString(
            Files.createDirectories(folder.resolve("p")).resolve("A.java"),
            HEAD
                + "@dev.belfry.annotations.Plugin(name = \"a\") class A implements Extension { "
                + START
                + " }");
    String line = "provides dev.belfry.plugins.PluginDescriptor with p.ADescriptor;";
    Path module = folder.resolve("module-info.java");

    Files.writeString(module, "module m { requires dev.belfry.plugins; }");
    assertThat(Javac.inModule(folder.resolve("first"), module, source))
        .contains("A.java:1: error", line);
    Files.writeString(module, "module m { requires dev.belfry.plugins; " + line + " }");
    assertThat(Javac.inModule(folder.resolve("second"), module, source)).isEmpty();
  }

  @Test
  void pluginJarsAreLoadedRemovedAndCollected(@TempDir Path folder) throws IOException {
    Path classes =
        Build.of(
                HEAD + "@Events(\"bell\") interface Bell { @Sticky void rung(Ringer by); }",
                HEAD
                    + """
        @Plugin(name = "ringer", version = "1.0.0")
        class Ringer implements Extension {
          public void start(PluginContext context) {
            BellEmitter bell = BellEmitter.of(context.bus());
            bell.on().rung(by -> {});
            context.bus().on("**", event -> toString());
            context.bus().onUnheard(event -> toString());
            context.export("rope", this);
            bell.emitAsync().rung(this).join();
          }
        }
        """)
            .into(folder.resolve("ringer"));
    Path second =
        Build.of(
                HEAD
                    + "@Plugin(name = \"echo\", requires = \"ringer:^1\") class Echo implements Extension { "
                    + START
                    + " }")
            .into(folder.resolve("echo"));
    URL[] jars = {Javac.jar(second).toUri().toURL(), Javac.jar(classes).toUri().toURL()};
    Bus bus = Bus.builder().history(10).statistics().build();
    AtomicInteger heard = new AtomicInteger();
    bus.on("bell.*", event -> heard.incrementAndGet());

    try (bus;
        PluginHost host = PluginHost.builder("tower", "1.0.0").bus(bus).build()) {
      for (int round = 1; round <= 2; round++) {
        Build.assertCollected(loadAndRemove(host, jars));
        assertThat(heard).hasValue(round);
      }
    }
  }

  private static WeakReference<ClassLoader> loadAndRemove(PluginHost host, URL[] jars)
      throws IOException {
    try (URLClassLoader loader = new URLClassLoader(jars)) {
      host.discover(loader);
      assertThat(host.plugins().stream().map(PluginDescriptor::name))
          .containsExactly("ringer", "echo");
      host.remove("echo");
      host.remove("ringer");
      return new WeakReference<>(loader);
    }
  }
}
