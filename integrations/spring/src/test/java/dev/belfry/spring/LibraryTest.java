package dev.belfry.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Schemas and listeners that come from another jar. */
class LibraryTest {
  @TempDir Path folder;

  private URLClassLoader library(boolean withProcessor) throws IOException {
    Path source =
        Files.writeString(
            folder.resolve("Bell.java"),
            """
            package lib;
            import dev.belfry.annotations.*;
            public class Bell implements Runnable {
              @Events("bell") interface Rings { void rang(); }
              private final Rings rings;
              private int heard;
              public Bell(Rings rings) { this.rings = rings; }
              @On(events = Rings.class, value = "bell.rang") void hear() { heard++; }
              @Override public void run() { rings.rang(); }
              @Override public String toString() { return "heard " + heard; }
            }
            """);
    String path = System.getProperty("java.class.path");
    assertThat(
            javax.tools.ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-cp",
                    path,
                    "-processorpath",
                    path,
                    withProcessor ? "-g" : "-proc:none",
                    "-d",
                    folder.toString(),
                    source.toString()))
        .isZero();
    return new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader());
  }

  @Test
  void theyAreFound() throws Exception {
    try (URLClassLoader loader = library(true)) {
      Class<?> bell = loader.loadClass("lib.Bell");
      Apps.with(bell)
          .withClassLoader(loader)
          .run(
              context -> {
                ((Runnable) context.getBean(bell)).run();

                assertThat(context.getBean(bell)).hasToString("heard 1");
              });
    }
  }

  @Test
  void listenerThatWasCompiledWithoutTheProcessorFailsTheStart() throws Exception {
    try (URLClassLoader loader = library(false)) {
      Apps.with(loader.loadClass("lib.Bell"))
          .withClassLoader(loader)
          .run(
              context ->
                  assertThat(context)
                      .getFailure()
                      .hasMessageContaining("lib.Bell has @On methods"));
    }
  }
}
