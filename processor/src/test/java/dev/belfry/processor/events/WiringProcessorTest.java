package dev.belfry.processor.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.annotations.Wiring;
import dev.belfry.events.Bus;
import dev.belfry.processor.Build;
import dev.belfry.processor.Golden;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WiringProcessorTest {
  private static final String SCHEMA =
      """
      package shop;
      @Events("order")
      public interface OrderEvents {
        void placed(String id);
        void shipped(String id);
        void cancelled(String id);
      }
      """;

  private static final String MAILER =
      """
      package shop;
      class Mailer {
        @On(events = OrderEvents.class, value = "order.placed") void confirm(String id) {}
        @On(events = OrderEvents.class, value = "order.shipped") void notifyCustomer(String id) {}
      }
      """;

  private static final String LEDGER =
      """
      package books;
      public class Ledger {
        public final StringBuilder heard = new StringBuilder();
        @On(events = shop.OrderEvents.class, value = "order.placed") void record(String id) { heard.append("record "); }
      }
      """;

  private static final String AUDIT =
      """
      package shop;
      class Audit {
        @On(events = OrderEvents.class, value = "order.placed, order.shipped", order = -1) void log(String id) {}
      }
      """;

  private static final String SHOP =
      "package shop; @Wiring record Shop(Mailer mailer, books.Ledger ledger, Audit audit) {}";

  @Test
  void generatedClassIsAsItWas() throws Exception {
    Golden.check(
        "ShopWiring.java",
        Build.of(SCHEMA, MAILER, LEDGER, AUDIT, SHOP).generated("ShopWiring.java"));
  }

  @Test
  void mapIsWrittenOnlyOnRequestAndIsTheOneInTheManual(@TempDir Path out) throws Exception {
    String name = "META-INF/wiring/shop.Shop.md";
    assertThat(Build.of(SCHEMA, MAILER, LEDGER, AUDIT, SHOP).into(out).resolve(name))
        .doesNotExist();

    Build.of(SCHEMA, MAILER, LEDGER, AUDIT, SHOP).options("-Abelfry.wiring.maps=true").into(out);
    String map = Files.readString(out.resolve(name), UTF_8);
    assertThat(map)
        .contains(
            "`audit.log`, `mailer.confirm`, `ledger.record`", "| `order.cancelled` | **Nobody** |");
    assertThat(Files.readString(Path.of("../docs/wiring.md")))
        .contains(map.substring(map.indexOf("```")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          @Wiring class Shop {}                                         | goes on a record
          @Wiring record Shop() {}                                      | wires nothing
          @Wiring record Shop<T>(Mailer mailer) {}                      | is generic
          class Shop { @Wiring private record In(Mailer mailer) {} }    | Remove 'private'
          @Wiring record Shop(Mailer mailer, String name) {}            | Component 'name' of Shop would hear nothing, because java.lang.String has no @On method
          @Wiring record Shop(int count) {}                             | Component 'count'
          @Wiring record Shop(Mailer... mailers) {}                     | Component 'mailers'
          @Wiring(exhaustive = String.class) record Shop(Mailer m) {}   | is not a schema
          @Wiring(exhaustive = OrderEvents.class) record Shop(Mailer m) {} | No component of Shop hears 'order.cancelled'
          @Wiring record Shop(Both b) { interface A { @On(events = OrderEvents.class, value = "**") default void a(String id) {} } static class Both extends Mailer implements A {} } | unrelated types
          @Wiring record Shop(Mailer m, R r) { @Events("order") interface E { void placed(); } static class R { @On(events = E.class, value = "**") void r() {} } } | cannot share a bus
          """)
  void mistakeGetsOneErrorOnItsLine(String declaration, String advice) {
    assertThat(Build.of(SCHEMA, MAILER, "package shop;\n" + declaration).errors())
        .singleElement()
        .asString()
        .startsWith("Shop.java:2: ")
        .contains(advice);
  }

  @Test
  void componentsOwnMistakeIsTheOnlyError() {
    assertThat(
            Build.of(
                    SCHEMA,
                    MAILER.replace("order.shipped", "order.sent"),
                    "package shop; @Wiring record Shop(Mailer mailer) {}")
                .errors())
        .singleElement()
        .asString()
        .startsWith("Mailer.java");
  }

  private static final String MAIN =
      """
      package app;
      @Wiring record Main(books.Ledger first, books.Ledger bus) {
        static String run() {
          Main main = new Main(new books.Ledger(), new books.Ledger());
          Bus shared = Bus.create();
          MainWiring.subscribe(main, shared);
          shop.OrderEventsEmitter.of(shared).emit().placed("1");
          return main.first.heard + "and " + main.bus.heard;
        }
      }
      """;

  @Test
  void componentCanComeFromAnotherJar(@TempDir Path library) throws Exception {
    Build.of(SCHEMA, LEDGER).into(library);

    assertThat(Build.of(MAIN).against(library).run("app.Main")).isEqualTo("record and record ");
  }

  @Test
  void componentThatHasChangedSinceIsSubscribedAsItIsNow(@TempDir Path classes) throws Exception {
    String visible = LEDGER.replace("void record", "public void record");
    Build.of(SCHEMA, visible, MAIN).into(classes);
    Build.of(
            SCHEMA,
            visible
                .replace("order.placed", "order.shipped")
                .replace(
                    "public final",
                    "@On(events = shop.OrderEvents.class, value = \"order.placed\") void book(String id) { heard.append(\"book \"); } public final"))
        .into(classes);

    assertThat(Build.of("package other; class Start {}").against(classes).run("app.Main"))
        .isEqualTo("book and book ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"public boolean record", "void record"})
  void methodOfAnotherJarMayChangeItsKindUnderTheSameName(String now, @TempDir Path classes)
      throws Exception {
    Build.of(SCHEMA, LEDGER.replace("void record", "public void record")).into(classes);
    Build.of(MAIN).against(classes).into(classes);
    String changed = LEDGER.replace("void record", now);
    Build.of(
            SCHEMA,
            now.contains("boolean") ? changed.replace("\"); }", "\"); return true; }") : changed)
        .into(classes);

    assertThat(Build.of("package other; class Start {}").against(classes).run("app.Main"))
        .isEqualTo("record and record ");
  }

  @Test
  void noComponentStaysSubscribedAfterAnError(@TempDir Path classes) throws Exception {
    Build.of(
            SCHEMA,
            MAILER,
            LEDGER,
            """
            package shop;
            @Wiring record Main(Mailer mailer, books.Ledger ledger) {
              static String run() {
                Bus bus = Bus.create();
                try {
                  MainWiring.subscribe(new Main(new Mailer(), new books.Ledger()), bus);
                  return "subscribed";
                } catch (NoClassDefFoundError expected) {
                  return "left: " + bus.listeners("order.placed");
                }
              }
            }
            """)
        .into(classes);
    Files.delete(classes.resolve("books/LedgerListeners.class"));

    assertThat(Build.of("package other; class Start {}").against(classes).run("shop.Main"))
        .isEqualTo("left: []");
  }

  @Test
  void hiddenParentIsNamedWithItsComponent() {
    assertThat(
            Build.of(
                    SCHEMA,
                    MAILER,
                    "package shop; public class Heir extends Mailer {}",
                    "package app; @Wiring record Shop(shop.Heir heir) {}")
                .errors())
        .singleElement()
        .asString()
        .contains("Component 'heir' of Shop inherits its @On methods from Mailer");
  }

  @ParameterizedTest
  @CsvSource({
    "exports books; exports shop;, true",
    "exports books; exports shop to app;, true",
    "exports books;, false"
  })
  void eventIsFusedOnlyWhereTheModulesShowItsSchema(
      String exports, boolean fused, @TempDir Path root) throws Exception {
    String requires =
        "requires static dev.belfry.annotations; requires transitive dev.belfry.events;";
    String imports = "; import dev.belfry.annotations.*;";
    Map<String, String> files =
        Map.of(
            "lib/module-info.java", "module lib { " + requires + exports + " }",
            "lib/shop/OrderEvents.java", SCHEMA.replaceFirst(";", imports),
            "lib/books/Ledger.java", LEDGER.replaceFirst(";", imports),
            "app/module-info.java", "module app { " + requires + " requires lib; }",
            "app/app/Two.java",
                "package app" + imports + " @Wiring record Two(books.Ledger a, books.Ledger b) {}");
    for (var file : files.entrySet()) {
      Path path = root.resolve("src").resolve(file.getKey());
      Files.createDirectories(path.getParent());
      Files.writeString(path, file.getValue());
    }

    compileModule(root, "lib", files.keySet());
    compileModule(root, "app", files.keySet());

    assertThat(Files.readString(root.resolve("out/app/app/TwoWiring.java")).contains("Fusion"))
        .isEqualTo(fused);
  }

  private static void compileModule(Path root, String module, Set<String> files) throws Exception {
    List<String> path = new ArrayList<>(List.of(root.resolve("out").toString()));
    for (Class<?> type : List.of(Wiring.class, Bus.class)) {
      path.add(
          Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString());
    }
    Path out = root.resolve("building");
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-processorpath", System.getProperty("java.class.path"),
                "-processor",
                    Build.processors().stream()
                        .map(each -> each.getClass().getName())
                        .collect(joining(",")),
                "-p", String.join(File.pathSeparator, path),
                "-d", out.toString()));
    files.stream()
        .filter(file -> file.startsWith(module))
        .forEach(file -> arguments.add(root.resolve("src").resolve(file).toString()));
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, said, said, arguments.toArray(String[]::new));
    assertThat(status).as(said.toString(UTF_8)).isZero();
    Files.move(out, Files.createDirectories(root.resolve("out")).resolve(module));
  }

  @Test
  void awkwardComponentsCompileCleanly() {
    Build.of(
            """
            package shop;
            @Events("odd")
            interface Odd {
              void made(java.util.List<String> turn, int failure, String... fusion);
              void hid(String HidRow, String Parts);
              @Deprecated java.util.OptionalInt all(@SuppressWarnings("rawtypes") java.util.List answer) throws java.io.IOException;
              java.util.concurrent.CompletionStage<String> later(String wiring);
            }
            """,
            """
            package shop;
            class Parts {
              static class Generic<T> {
                @On(events = Odd.class, value = "odd.made") void hear(java.util.List<String> a, int b, String[] c) {}
                @On(events = Odd.class, value = "odd.made") void hear(Object a, long b, Object c) {}
                @On(events = Odd.class, value = "odd.all") static java.util.OptionalInt count(Object a) { return null; }
                @On(events = Odd.class, value = "odd.hid") static void hid(String a, String b) {}
                @On(events = Odd.class, value = "odd.later") void later(String a) {}
              }
              static class Heir extends Generic<String> {}
              interface Face { @On(events = Odd.class, value = "odd.all") java.util.OptionalInt count(Object a) throws java.io.IOException; }
            }
            """,
            "package shop; @Wiring(exhaustive = Odd.class) record W(Parts.Generic<?> shop, Parts.Heir all, Parts.Face fusion, Parts.Face failure, Parts.Face made) { @Deprecated @Override public Parts.Face made() { return made; } }")
        .clean();
  }
}
