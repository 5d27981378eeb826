package dev.belfry.processor.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.annotations.Events;
import dev.belfry.events.Bus;
import dev.belfry.fixtures.Log;
import dev.belfry.processor.Build;
import dev.belfry.processor.Javac;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Finds generated code across jars, loaders and modules. */
@Tag("slow")
class RegistrarTest {
  private static final String IMPORTS =
      "import dev.belfry.annotations.*; import dev.belfry.events.*; ";
  private static final String SCHEMA =
      "@Events(\"game\") public interface Game { void ticked(); void said(); }";
  private static final String BASE =
      "@ListensTo(Game.class) public class Base { @On(\"game.ticked\") public void tick() {} }";
  private static final String PLUGIN =
      "public class Chat extends api.Base { @On(\"game.said\") void chat() {} }";

  @RegisterExtension final Log log = new Log();
  @TempDir Path folder;
  private final Bus bus = Bus.create();

  private Path api() throws IOException {
    return Build.of("package api; " + SCHEMA, "package api; " + BASE).into(folder.resolve("api"));
  }

  private static URLClassLoader loader(ClassLoader parent, Path classes) throws IOException {
    return new URLClassLoader(new URL[] {classes.toUri().toURL()}, parent);
  }

  private static Object make(ClassLoader loader, String name) throws Exception {
    return loader.loadClass(name).getConstructor().newInstance();
  }

  @Test
  void pluginOfItsOwnLoaderIsFoundAndItsLoaderIsLetGo() throws Exception {
    Path api = api();
    Path plugin =
        Javac.jar(Build.of("package chat; " + PLUGIN).against(api).into(folder.resolve("chat")));
    try (URLClassLoader host = loader(getClass().getClassLoader(), api)) {
      bus.register(make(host, "api.Base"));

      Build.assertCollected(registerAndRemove(loader(host, plugin)));
    }
  }

  private WeakReference<?> registerAndRemove(URLClassLoader loader) throws Exception {
    try (loader) {
      Object chat = make(loader, "chat.Chat");
      bus.register(chat);
      assertThat(bus.listenerCount("**")).isEqualTo(3);
      bus.off(chat);
      return new WeakReference<>(loader);
    }
  }

  @Test
  void methodThatAParentHasGainedSinceThePluginWasCompiledIsSubscribed() throws Exception {
    Path plugin = Build.of("package chat; " + PLUGIN).against(api()).into(folder.resolve("chat"));
    Path newer =
        Build.of(
                "package api; " + SCHEMA,
                "package api; " + BASE.replace("{ @On", "{ @On(\"game.said\") void more() {} @On"))
            .into(folder.resolve("newer"));
    try (URLClassLoader host = loader(getClass().getClassLoader(), newer);
        URLClassLoader loader = loader(host, plugin)) {
      bus.register(make(loader, "chat.Chat"));

      assertThat(bus.listenerCount("game.ticked")).isOne();
      assertThat(bus.listenerCount("game.said")).isEqualTo(2);
    }
  }

  @Test
  void subclassWhoseServiceIsLostIsRefusedOrWarnedOf() throws Exception {
    Path api = api();
    Path plugin = Build.of("package chat; " + PLUGIN).against(api).into(folder.resolve("chat"));
    Files.writeString(plugin.resolve("META-INF/services/dev.belfry.spi.Registrar"), "chat.Gone\n");
    try (URLClassLoader host = loader(getClass().getClassLoader(), api);
        URLClassLoader loader = loader(host, plugin)) {
      Object chat = make(loader, "chat.Chat");

      assertThatThrownBy(() -> bus.register(chat))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContainingAll("chat.Chat", "META-INF/services")
          .satisfies(
              refusal -> assertThat(refusal.getSuppressed()[0]).hasMessageContaining("chat.Gone"));
      host.loadClass("api.BaseListeners")
          .getMethod("subscribe", host.loadClass("api.Base"), Bus.class)
          .invoke(null, chat, bus);
      assertThat(bus.listenerCount("**")).isOne();
      assertThat(log.messages()).singleElement().asString().contains("@On methods of chat.Chat");
    }
  }

  @Test
  void anonymousClassThatNoCompilerHasCaughtIsRefused() throws Exception {
    Path source =
        Javac.source(
            folder,
            "Maker.java",
            IMPORTS
                + "public class Maker { public static Object it = new Object() { @On void m() {} }; }");
    assertThat(Javac.tool("javac", "-proc:none", "-cp", Javac.library(), source)).isEmpty();
    try (URLClassLoader loader = loader(getClass().getClassLoader(), folder)) {
      Object anonymous = loader.loadClass("Maker").getField("it").get(null);

      assertThatThrownBy(() -> bus.register(anonymous))
          .hasMessageContaining("anonymous or local class");
    }
  }

  private String compileModule(String provides) throws IOException {
    return Javac.inModule(
        folder.resolve("out"),
        Javac.source(
            folder,
            "module-info.java",
            "module game { requires transitive dev.belfry.events; exports api; " + provides + " }"),
        Javac.source(folder, "api/Game.java", "package api; " + IMPORTS + SCHEMA),
        Javac.source(
            folder,
            "api/Base.java",
            "package api; " + IMPORTS + BASE.replace("{ @On", "{ public Base() {} @On")),
        Javac.source(folder, "chat/Chat.java", "package chat; " + IMPORTS + PLUGIN),
        Javac.source(
            folder,
            "api/Main.java",
            "package api; "
                + IMPORTS
                + """
            public interface Main {
              static String run() {
                Bus bus = Bus.create();
                try { bus.register(new chat.Chat()); } catch (IllegalArgumentException e) { return e.getMessage(); }
                return "listeners: " + bus.listenerCount("**");
              }
            }"""));
  }

  private Object runModule() throws Exception {
    Path[] path =
        Stream.concat(
                Stream.of(Javac.jarsOf(Events.class, Bus.class).split(java.io.File.pathSeparator))
                    .map(Path::of),
                Stream.of(folder.resolve("out")))
            .toArray(Path[]::new);
    ModuleLayer boot = ModuleLayer.boot();
    return boot.defineModulesWithManyLoaders(
            boot.configuration().resolve(ModuleFinder.of(path), ModuleFinder.of(), Set.of("game")),
            ClassLoader.getPlatformClassLoader())
        .findLoader("game")
        .loadClass("api.Main")
        .getMethod("run")
        .invoke(null);
  }

  @Test
  void moduleThatProvidesNothingIsToldWhatToProvide() throws Exception {
    assertThat(compileModule("")).isEmpty();

    assertThat(runModule())
        .asString()
        .contains("provides dev.belfry.spi.Registrar with chat.ChatListeners_Registrar;");
  }

  @Test
  void moduleThatProvidesSomeIsGivenTheWholeLine() throws Exception {
    String line =
        "provides dev.belfry.spi.Registrar with api.BaseListeners_Registrar, chat.ChatListeners_Registrar;";
    assertThat(
            compileModule("provides dev.belfry.spi.Registrar with chat.ChatListeners_Registrar;"))
        .contains("could not register Base", line);

    assertThat(compileModule(line)).isEmpty();
    assertThat(runModule()).isEqualTo("listeners: 2");

    Path tests = folder.resolve("tests");
    Path probe =
        Javac.source(
            tests,
            "chat/Probe.java",
            "package chat; "
                + IMPORTS
                + "class Probe extends api.Base { @On(\"game.said\") void m() {} }");
    assertThat(Javac.inModule(folder.resolve("out"), "--patch-module", "game=" + tests, probe))
        .isEmpty();
  }
}
