package dev.belfry.processor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.annotations.Events;
import dev.belfry.events.Bus;
import dev.belfry.http.Resource;
import dev.belfry.plugins.Extension;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs the JDK's own tools on real files, for what a compiler in memory cannot show. */
public final class Javac {
  private Javac() {}

  /** Runs a tool, and returns what it printed. */
  public static String tool(String name, Object... args) {
    StringWriter printed = new StringWriter();
    PrintWriter out = new PrintWriter(printed);
    java.util.spi.ToolProvider.findFirst(name)
        .orElseThrow()
        .run(out, out, Stream.of(args).map(String::valueOf).toArray(String[]::new));
    out.flush();
    return printed.toString();
  }

  /**
   * Returns the path of the runtime and the annotations, and of nothing else: not even JSpecify.
   */
  public static String library() {
    return jarsOf(Events.class, Bus.class, Resource.class, Extension.class);
  }

  /** Returns the path of the jars that have these classes. */
  public static String jarsOf(Class<?>... types) {
    return Stream.of(types)
        .map(
            type ->
                Path.of(
                        URI.create(
                            type.getProtectionDomain().getCodeSource().getLocation().toString()))
                    .toString())
        .collect(Collectors.joining(File.pathSeparator));
  }

  /** Returns the names of Belfry's processors, joined as the compiler takes them. */
  public static String processors() {
    return Build.processors().stream()
        .map(processor -> processor.getClass().getName())
        .collect(Collectors.joining(","));
  }

  /** Compiles under every lint, with the library on the class path or on the module path. */
  public static String compile(String pathOption, Path output, Object... more) throws IOException {
    Files.createDirectories(output);
    return tool(
        "javac",
        Stream.concat(
                Stream.of(
                    "-Xlint:all",
                    "-Werror",
                    "-encoding",
                    "UTF-8",
                    "-d",
                    output,
                    pathOption,
                    library(),
                    "-processorpath",
                    System.getProperty("java.class.path"),
                    "-processor",
                    processors()),
                Stream.of(more))
            .toArray());
  }

  /** Writes a source file into a folder. */
  public static Path source(Path folder, String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  public static String inModule(Path output, Object... sources) throws IOException {
    return compile("--module-path", output, sources);
  }

  public static Path jar(Path classes) {
    Path jar = Path.of(classes + ".jar");
    assertThat(tool("jar", "cf", jar, "-C", classes, ".")).isEmpty();
    return jar;
  }
}
