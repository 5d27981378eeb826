package dev.belfry.processor.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.processor.Build;
import dev.belfry.processor.Golden;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

  @Test
  void awkwardComponentsCompileCleanly() {
    Build.of(
            """
            package shop;
            @Events("odd")
            interface Odd {
              void made(java.util.List<String> turn, int failure, String... fusion);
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
                @On(events = Odd.class, value = "odd.later") void later(String a) {}
              }
              static class Heir extends Generic<String> {}
              interface Face { @On(events = Odd.class, value = "odd.all") java.util.OptionalInt count(Object a) throws java.io.IOException; }
            }
            """,
            "package shop; @Wiring(exhaustive = Odd.class) record W(Parts.Generic<?> shop, Parts.Heir all, Parts.Face fusion, Parts.Face failure, Parts.Face made) {}")
        .clean();
  }
}
