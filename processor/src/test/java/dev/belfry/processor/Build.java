package dev.belfry.processor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.testing.compile.Compilation;
import com.google.testing.compile.Compiler;
import com.google.testing.compile.JavaFileObjects;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.annotation.processing.Processor;
import javax.tools.Diagnostic;
import javax.tools.JavaFileObject;

/** Compiles small programs with Belfry's processors, under every lint, and runs them. */
public final class Build {
  /** Added to the first line of each source, so that line numbers stay as the test shows them. */
  private static final String IMPORTS =
      "import dev.belfry.annotations.*; import dev.belfry.events.*; import java.util.*; import java.util.concurrent.*;"
          + " import dev.belfry.annotations.http.*; import dev.belfry.http.*; import dev.belfry.plugins.*;";

  private static final Pattern TYPE_NAME =
      Pattern.compile("(?:interface|class|record|enum) ([^\\s<({]+)");
  private static final Pattern PACKAGE = Pattern.compile("^package ([\\w.]+);");

  private final List<JavaFileObject> sources = new ArrayList<>();
  private final List<String> options = new ArrayList<>(List.of("-Xlint:all,-processing"));
  private final List<Processor> processors = new ArrayList<>();
  private final List<File> classPath = new ArrayList<>();

  private Build() {
    Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(entry -> !entry.contains("lombok"))
        .map(File::new)
        .forEach(classPath::add);
  }

  public static Build of(String... sources) {
    Build build = new Build();
    Stream.of(sources).map(Build::source).forEach(build.sources::add);
    return build;
  }

  private static JavaFileObject source(String text) {
    String name = TYPE_NAME.matcher(text).results().findFirst().orElseThrow().group(1);
    Matcher home = PACKAGE.matcher(text);
    return home.find()
        ? JavaFileObjects.forSourceString(
            home.group(1) + "." + name, home.replaceFirst("$0" + IMPORTS))
        : JavaFileObjects.forSourceString(name, IMPORTS + text);
  }

  public Build options(String... more) {
    options.addAll(List.of(more));
    return this;
  }

  /** Adds a processor that runs before Belfry's. */
  public Build before(Processor processor) {
    processors.add(processor);
    return this;
  }

  public Build against(Path classes) {
    classPath.add(classes.toFile());
    return this;
  }

  /** Returns a new instance of each of Belfry's processors. */
  public static List<Processor> processors() {
    return ServiceLoader.load(Processor.class).stream()
        .filter(provider -> provider.type().getName().startsWith("dev.belfry."))
        .map(ServiceLoader.Provider::get)
        .toList();
  }

  public Compilation compile() {
    List<Processor> all = new ArrayList<>(processors);
    all.addAll(processors());
    return Compiler.javac()
        .withProcessors(all)
        .withOptions(options)
        .withClasspath(classPath)
        .compile(sources);
  }

  /** Returns each error as {@code File.java:line: message}. */
  public List<String> errors() {
    return compile().errors().stream().map(Build::describe).toList();
  }

  private static String describe(Diagnostic<? extends JavaFileObject> diagnostic) {
    String file =
        diagnostic.getSource() == null
            ? ""
            : diagnostic.getSource().getName().replaceAll(".*/", "");
    return file + ":" + diagnostic.getLineNumber() + ": " + diagnostic.getMessage(Locale.ROOT);
  }

  /** Compiles, and checks that there was neither an error nor a warning. */
  public Compilation clean() {
    Compilation compilation = compile();
    assertThat(
            compilation.diagnostics().stream()
                .filter(found -> found.getKind() != Diagnostic.Kind.NOTE)
                .map(Build::describe))
        .isEmpty();
    return compilation;
  }

  /** Returns the text of the generated file whose name ends like this. */
  public String generated(String name) throws IOException {
    try (InputStream in =
        clean().generatedFiles().stream()
            .filter(file -> file.getName().endsWith(name))
            .findFirst()
            .orElseThrow()
            .openInputStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  /** Compiles into a folder. */
  public Path into(Path folder) throws IOException {
    for (JavaFileObject file : clean().generatedFiles()) {
      if (file.getName().startsWith("/CLASS_OUTPUT/")) {
        Path target = folder.resolve(file.getName().substring("/CLASS_OUTPUT/".length()));
        Files.createDirectories(target.getParent());
        try (InputStream in = file.openInputStream()) {
          Files.copy(in, target, StandardCopyOption.REPLACE_EXISTING);
        }
      }
    }
    return folder;
  }

  /** Compiles in memory, and returns what the static method {@code run()} of a class returns. */
  public Object run(String className) throws Exception {
    Map<String, byte[]> classes = new HashMap<>();
    for (JavaFileObject file : clean().generatedFiles()) {
      try (InputStream in = file.openInputStream()) {
        classes.put(file.getName(), in.readAllBytes());
      }
    }
    List<URL> extra = new ArrayList<>();
    for (File entry : classPath) {
      extra.add(entry.toURI().toURL());
    }
    try (URLClassLoader loader =
        new URLClassLoader(extra.toArray(URL[]::new), Build.class.getClassLoader()) {
          @Override
          protected Class<?> findClass(String name) throws ClassNotFoundException {
            byte[] bytes = classes.get("/CLASS_OUTPUT/" + name.replace('.', '/') + ".class");
            return bytes == null
                ? super.findClass(name)
                : defineClass(name, bytes, 0, bytes.length);
          }
        }) {
      java.lang.reflect.Method run = loader.loadClass(className).getDeclaredMethod("run");
      run.setAccessible(true);
      return run.invoke(null);
    }
  }

  /**
   * Checks that the collector frees something. A thread that last held it may need a moment to move
   * on.
   */
  public static void assertCollected(WeakReference<?> reference) {
    for (int attempt = 0; attempt < 50 && !reference.refersTo(null); attempt++) {
      System.gc();
      LockSupport.parkNanos(10_000_000);
    }
    assertThat(reference.refersTo(null)).as("collected").isTrue();
  }
}
