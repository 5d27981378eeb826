package dev.belfry.processor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.annotations.Events;
import dev.belfry.events.Bus;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MissingJarTest {
  private static final String EVENTS_ALONE = Javac.jarsOf(Events.class, Bus.class);

  @TempDir Path folder;

  private Path source(String text) throws IOException {
    return Javac.source(
        folder,
        "A.java",
        "package p; import dev.belfry.annotations.*; import dev.belfry.annotations.http.*;\n"
            + text);
  }

  private String compile(String path, String text) throws IOException {
    return Javac.compile("-cp", folder.resolve("out"), "-cp", path, source(text));
  }

  @Test
  void eventsListenersAndWiringsNeedTheEventsAlone() throws IOException {
    assertThat(
            compile(
                EVENTS_ALONE,
                """
                class A {
                  @Events interface E { void a(); }
                  static class L { @On(events = E.class, value = "a") void a() {} }
                  @Wiring record W(L one, L two) {}
                }
                """))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "http | @HttpResource interface A { @Get String a(); }",
        "http | @HttpResource interface A { @Get dev.belfry.http.Response<String> a(); }",
        "plugins | @Plugin(name = \"a\") class A implements dev.belfry.plugins.Extension {}"
      })
  void errorNamesTheDependency(String jar, String text) throws IOException {
    assertThat(compile(EVENTS_ALONE, text))
        .containsPattern("A.java:2: error: .* Add the dependency dev.belfry:belfry-" + jar + "\\.");
  }

  @Test
  void annotationsAloneAreNotEnough() throws IOException {
    assertThat(compile(Javac.jarsOf(Events.class), "@Events interface A { void a(); }"))
        .contains("dev.belfry:belfry-events.", "1 error");
  }

  @Test
  void moduleIsToldWhatToRequire() throws IOException {
    Path module =
        Javac.source(folder, "module-info.java", "module m { requires dev.belfry.events; }");
    Path client = source("@HttpResource interface A { @Get String a(); }");

    assertThat(Javac.inModule(folder.resolve("out"), module, client))
        .contains("'requires dev.belfry.http;'", "1 error");
  }
}
