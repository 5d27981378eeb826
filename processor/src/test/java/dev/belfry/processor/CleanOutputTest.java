package dev.belfry.processor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.annotation.processing.Filer;
import javax.annotation.processing.ProcessingEnvironment;
import javax.annotation.processing.Processor;
import javax.lang.model.element.Element;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Generated code must give no tool in a user's build anything to complain of. */
@Tag("slow")
class CleanOutputTest {
  private static final String SHOP =
      """
      package shop;
      import dev.belfry.annotations.*;
      import dev.belfry.annotations.http.*;
      import java.lang.annotation.*;
      import java.util.*;
      import java.util.concurrent.*;
      /** A shop. */
      @SuppressWarnings({"rawtypes", "unchecked", "deprecation", "removal"})
      public final class Shop {
        private Shop() {}
        /** An old type. */
        @Deprecated(forRemoval = true) public record Old() {}
        /** Events. */
        @Events("till") public interface Till {
          /**
           * Sold, as in {@link Map}.
           * @param raw any list
           * @param more more lists
           * @return the price
           * @throws java.io.IOException if it cannot be
           */
          Optional<Old> sold(List raw, List<String>... more) throws java.io.IOException;
          /** Old. */
          @Deprecated(since = "2") void rung();
          /**
           * Later.
           * @return a count
           */
          @Sticky @Sequential CompletionStage<? extends Number> counted();
        }
        /** Requests. */
        @HttpResource public interface Api {
          /**
           * Gets.
           * @param id the id
           * @return it
           */
          @Deprecated @Get("/{id}") CompletableFuture<List<Old>> get(long id);
        }
        /** A plugin. */
        @Plugin(name = "extra") public static final class Extra implements dev.belfry.plugins.Extension {
          Extra() {}
          @On(events = Till.class, value = "till.rung") void rung() {}
          @Override public void start(dev.belfry.plugins.PluginContext context) {}
        }
      }
      """;

  @TempDir Path folder;

  @Test
  void isCleanUnderEveryLintAndDoclintWithoutJSpecify() throws IOException {
    Path source = Javac.source(folder, "src/shop/Shop.java", SHOP);
    Path module =
        Javac.source(
            folder,
            "module/module-info.java",
            """
        /** A module that requires nothing else. */
        module shop { requires transitive dev.belfry.http; requires transitive dev.belfry.plugins; exports shop; provides dev.belfry.plugins.PluginDescriptor with shop.Shop_ExtraDescriptor; }
        """);
    // The compiler itself reads these two, so no processor claims them.
    String lints = "-Xlint:-processing";

    assertThat(
            Javac.compile(
                "--class-path", folder.resolve("plain"), lints, "-Xdoclint:all/protected", source))
        .isEmpty();
    assertThat(
            Javac.inModule(
                folder.resolve("modular"),
                lints,
                "-Xdoclint:all/protected",
                module,
                Javac.source(folder, "module/shop/Shop.java", SHOP)))
        .isEmpty();
    assertThat(
            Javac.tool(
                "javadoc",
                "-quiet",
                "-Xdoclint:all",
                "-d",
                folder.resolve("docs"),
                "-cp",
                Javac.library(),
                "-sourcepath",
                folder.resolve("plain") + File.pathSeparator + folder.resolve("src"),
                "shop"))
        .doesNotContain("Shop_", "error");
    assertThat(folder.resolve("docs/shop/Shop_TillEmitter.On.html")).exists();
  }

  @Test
  void typeUseAnnotationsAndDeprecationAreCarried() throws IOException {
    Build build =
        Build.of(
            """
        package p; import org.jspecify.annotations.Nullable;
        @Events @HttpResource interface S {
          @Deprecated(since = "2") @Post @Nullable String sold(@Body List<@Nullable String> items, @Query @Nullable String @Nullable [] tags, @Query Map.@Nullable Entry<String, ? extends @Nullable Long> pair);
        }""");
    String signature =
        "sold(List<@Nullable String> items, @Nullable String @Nullable [] tags, Map. @Nullable Entry<String, ? extends @Nullable Long> pair)";

    for (String file : List.of("SEmitter.java", "SClient.java", "SPayload.java")) {
      assertThat(build.generated(file).replaceAll("\\s+", " "))
          .contains("@Deprecated( since = \"2\" )")
          .containsIgnoringWhitespaces(
              file.equals("SPayload.java")
                  ? signature.replace("sold", "Sold")
                  : "@Nullable String " + signature);
    }
  }

  @Test
  void bytesDoNotDependOnTheBuildOrItsLocale() throws IOException {
    Path source = Javac.source(folder, "src/shop/Shop.java", SHOP.replace("rung", "ïniti"));
    Locale original = Locale.getDefault();
    List<Map<Path, String>> builds = new ArrayList<>();
    for (Locale locale : List.of(Locale.US, Locale.forLanguageTag("tr-u-nu-arab"))) {
      Path output = folder.resolve(locale.getLanguage());
      Locale.setDefault(locale);
      try {
        assertThat(
                Javac.compile(
                    "--class-path",
                    output,
                    "-Xlint:-processing",
                    "-proc:only",
                    "-Abelfry.catalogue",
                    source))
            .isEmpty();
      } finally {
        Locale.setDefault(original);
      }
      Map<Path, String> files = new TreeMap<>();
      try (Stream<Path> all = Files.walk(output)) {
        for (Path file : all.filter(Files::isRegularFile).toList()) {
          files.put(output.relativize(file), Files.readString(file));
        }
      }
      builds.add(files);
    }

    assertThat(builds.get(0)).hasSize(12).isEqualTo(builds.get(1));
  }

  @Test
  void eachFileOfAnIsolatingProcessorHasOneOriginatingElement() {
    List<Integer> origins = new ArrayList<>();
    List<Processor> spied =
        Build.processors().stream()
            .filter(processor -> !(processor instanceof IndexProcessor))
            .map(
                processor ->
                    spy(
                        Processor.class,
                        processor,
                        (method, args) -> {
                          if (method.equals("init")) {
                            ProcessingEnvironment real = (ProcessingEnvironment) args[0];
                            Filer filer =
                                spy(
                                    Filer.class,
                                    real.getFiler(),
                                    (call, given) -> {
                                      if (call.startsWith("create")) {
                                        origins.add(((Element[]) given[given.length - 1]).length);
                                      }
                                      return null;
                                    });
                            args[0] =
                                spy(
                                    ProcessingEnvironment.class,
                                    real,
                                    (call, none) -> call.equals("getFiler") ? filer : null);
                          }
                          return null;
                        }))
            .toList();

    com.google.testing.compile.Compilation compilation =
        com.google.testing.compile.Compiler.javac()
            .withProcessors(spied)
            .withOptions("-Abelfry.catalogue=true")
            .compile(com.google.testing.compile.JavaFileObjects.forSourceString("shop.Shop", SHOP));

    assertThat(compilation.errors()).isEmpty();
    assertThat(origins).hasSize(11).containsOnly(1);
  }

  /** Shows each call to a function, whose answer, if it gives one, replaces the real one. */
  private static <T> T spy(Class<T> type, T real, BiFunction<String, Object[], Object> watcher) {
    return type.cast(
        java.lang.reflect.Proxy.newProxyInstance(
            CleanOutputTest.class.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, args) -> {
              Object answer = watcher.apply(method.getName(), args);
              try {
                return answer != null ? answer : method.invoke(real, args);
              } catch (java.lang.reflect.InvocationTargetException e) {
                throw e.getCause();
              }
            }));
  }

  /** An incremental build would skip the checks that compare one file with another. */
  @Test
  void noProcessorTellsGradleThatItIsIncremental() {
    ClassLoader loader = CleanOutputTest.class.getClassLoader();

    assertThat(loader.resources("META-INF/gradle/incremental.annotation.processors"))
        .noneMatch(found -> found.toString().contains("/processor/target/"));
  }

  @Test
  void thousandEventsAndThousandRequestsCompileAndRun() throws Exception {
    Function<String, String> thousand =
        line ->
            IntStream.range(0, 1000)
                .mapToObj(n -> line.replace("#", Integer.toString(n)))
                .collect(Collectors.joining("\n"));

    assertThat(
            Build.of(
                    "package p; @Events interface Many { "
                        + thousand.apply("String event#(String text, int number, List<Long> more);")
                        + " }",
                    "package p; @HttpResource interface Api { "
                        + thousand.apply(
                            "record R#() {} @Post(\"/#/{id}\") Response<Map<String, List<Set<R#>>>> call#(int id, @Body List<R#> body);")
                        + " }",
                    """
                package p;
                class Use {
                  static Object run() {
                    ManyEmitter many = ManyEmitter.create();
                    many.on().event999((text, number, more) -> text + number);
                    dev.belfry.codec.Codec codec = new dev.belfry.codec.Codec() {
                      public String mediaType() { return "x/y"; }
                      public byte[] encode(Object value, dev.belfry.codec.DataType<?> type) { return type.toString().getBytes(); }
                      public <T> T decode(byte[] bytes, dev.belfry.codec.DataType<T> type) { return null; }
                    };
                    try (Resource echo = Resource.builder().baseUrl("http://h.invalid").codec(codec)
                        .transport((request, exchange) -> Response.of(request, 200, Headers.none(), request.body())).build()) {
                      Response<?> response = ApiClient.of(echo).call999(1, List.of());
                      return many.emit().event999("a", 1, null) + " " + response.url().path() + " " + response.content().text();
                    }
                  }
                }""")
                .run("p.Use"))
        .isEqualTo("a1 /999/1 java.util.List<p.Api$R999>");
  }

  @Test
  void warningThatTheUserHasSuppressedDoesNotComeBack() {
    Build.of(
            "package p; @SuppressWarnings(\"try\") @Events interface Door extends AutoCloseable {}")
        .clean();
  }
}
