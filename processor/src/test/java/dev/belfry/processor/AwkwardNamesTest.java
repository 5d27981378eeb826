package dev.belfry.processor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each case works, or gets a clear error on the user's own line; never one in a generated file. */
class AwkwardNamesTest {
  private static final String START =
      "public void start(dev.belfry.plugins.PluginContext context) {}";

  @ParameterizedTest
  @ValueSource(strings = {"", "package p; "})
  void usersTypesMayShareNamesWithOursAndTheJdks(String home) {
    List<String> names =
        List.of(
            "Event",
            "Bus",
            "List",
            "String",
            "Response",
            "Override",
            "Object",
            "Optional",
            "Class",
            "Void",
            "Integer",
            "Throwable",
            "SuppressWarnings",
            "Generated",
            "Emitter",
            "Row",
            "Slot",
            "Call",
            "Url",
            "Resource",
            "DataType",
            "Scope",
            "Subscription",
            "Emit",
            "Async",
            "Exception");
    String parameters =
        names.stream().map(name -> name + " a" + name).collect(Collectors.joining(", "));
    Stream<String> users = names.stream().map(name -> home + "class " + name + " {}");
    Stream<String> ours =
        Stream.of(
                "@Events interface Mine { java.util.Optional<List> happened(%s); void plain(int n, java.lang.String s); }"
                    .formatted(parameters),
                "class Hearer { @On(events = Mine.class, value = \"happened\", order = 1) void heard(%s) {} }"
                    .formatted(parameters),
                "@HttpResource interface Api { @Post(\"/{id}\") dev.belfry.http.Response<Response> send(int id, %s); }"
                    .formatted(parameters.replaceAll("(\\w+) a", "@Part $1 a")),
                "@Plugin(name = \"a\") class Extra implements Extension { Extra() throws java.lang.Exception {} "
                    + START
                    + " }")
            .map(source -> home + source);

    Build.of(Stream.concat(users, ours).toArray(String[]::new)).clean();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "on",
        "once",
        "emit",
        "emitAsync",
        "collect",
        "close",
        "history",
        "subscribe",
        "listen",
        "slot",
        "of",
        "create",
        "string",
        "record",
        "object",
        "list",
        "class_",
        "override",
        "generated",
        "table",
        "java",
        "dev",
        "p",
        "var",
        "yield_",
        "a$b",
        "$",
        "_1",
        "équipe",
        "notify",
        "wait",
        "toString",
        "equals",
        "getClass"
      })
  void eventMayHaveAnyName(String name) throws Exception {
    String source =
        """
        package p;
        @Events interface S {
          String NAME(String text, List<Object> more);
          static Object run() {
            SEmitter emitter = SEmitter.create();
            emitter.on().NAME((text, more) -> text);
            SHearerListeners.subscribe(new SHearer(), emitter.bus());
            return emitter.emit().NAME("a", null) + emitter.collect().NAME("b", null) + emitter.bus().emit("NAME", "c", null);
          }
        }
        """;
    String hearer =
        "package p; class SHearer { @On(events = S.class, value = \"NAME\") String NAME(String text, List<Object> more) { return \"!\"; } }";

    assertThat(Build.of(source.replace("NAME", name), hearer.replace("NAME", name)).run("p.S"))
        .isEqualTo("a[b, !][c, !]");
  }

  @Test
  void parametersMayHaveAnyName() throws Exception {
    List<String> names =
        List.of(
            "event",
            "listener",
            "listeners",
            "e",
            "notify",
            "notify_",
            "hashCode",
            "wait",
            "slot",
            "turn",
            "answer",
            "failure",
            "payload",
            "args",
            "happenedSlot",
            "java",
            "dev",
            "p",
            "Optional",
            "Url",
            "call",
            "resource",
            "target",
            "bus",
            "scope",
            "emitter",
            "$",
            "a$L",
            "größe",
            "options",
            "SPayload");
    String declared = names.stream().map(name -> "int " + name).collect(Collectors.joining(", "));
    String values =
        IntStream.range(0, names.size())
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(", "));

    Build build =
        Build.of(
            """
        package p;
        @Events interface S {
          Optional<Integer> happened(%s);
          static Object run() {
            SEmitter emitter = SEmitter.create();
            HearerListeners.subscribe(new Hearer(), emitter.bus());
            return emitter.emit().happened(%s).get() + " " + emitter.schema().events().get(0).parameters().get(4).name() + new SPayload.Happened(%2$s).notify__();
          }
        }
        """
                .formatted(declared, values),
            "package p; class Hearer { @On(events = S.class, value = \"happened\") Optional<Integer> m(%s) { return some(hashCode); } Optional<Integer> some(int n) { return Optional.of(n); } }"
                .formatted(declared),
            "package p; @HttpResource interface Api { @Get @Timeout(millis = 1) void m(%s); }"
                .formatted(declared.replace("int ", "@Query int ")));

    assertThat(build.run("p.S")).isEqualTo("6 notify4");
  }

  @Test
  void nestedTypesMayShareNamesAndHideOthers() {
    Build.of(
            "package p; class A { @Events interface Signals { void x(); } @HttpResource interface Api { @Get void x(); } }",
            "package p; class B { @Events interface Signals { void x(); } @HttpResource interface Api { @Get void x(); } }",
            "package p; class Item {}",
            """
            package p;
            interface Parent {
              class Item {} class String {} class Override {} class Throwable {} class On {} class SoldListener {} class Call {}
              class Optional {} class DataType {} class Resource {} class KidPayload {} class KidClient {} class KidEmitter {}
              int soldSlot = 1, Url = 2, ITEM_TYPE = 3;
            }""",
            "package p; @Events @HttpResource interface Kid extends Parent { @Post java.util.Optional<p.Item> sold(@Body Item own, @Query java.lang.String text); }")
        .clean();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          package p; @Events interface A { void placed(); void Placed(); }                | differ only in case
          package p; @Events interface A { void aPayload(); }                             | would hide the type APayload
          @Events interface A { void order(Order o); } class Order {}                     | would hide the type Order
          package p; @Events interface A { void b(); } class AEmitter {}                  | rename one of the two
          @Events interface A { class APayload {} void b(); }                             | hides the type APayload
          package p; @Events interface A { Object clone(); }                              | Rename this one
          package p; @HttpResource interface A { @Get A of(Resource resource); }          | 'resource'
          """)
  void whatCannotWorkIsAnErrorOnTheUsersLine(String source, String advice) {
    assertThat(Build.of(source).errors())
        .isNotEmpty()
        .allMatch(error -> error.startsWith("A.java:1: "))
        .anyMatch(error -> error.contains(advice));
  }

  @Test
  void usersTextStaysText() throws Exception {
    Build build =
        Build.of(
            """
        package p;
        /** Costs $5, $L or $T. */
        @Events("$L\\"\\\\u0022é") interface S {
          /**
           * A "quote", a \\\\u002a/ and a *&#47; in {@code <b>$N</b> & {x}}, see {@link List#add(Object) this}.
           * @param text \\\\ $S &lt;
           */
          @EventName("\\\\$S") void b(String text);
          static Object run() {
            Schema.Entry entry = SEmitter.create().schema().events().get(0);
            return entry.name() + " " + entry.description();
          }
        }
        """,
            "package p; class H { @On(events = S.class, value = \"*.\\\\$S\") void m(Event<?> e) {} }",
            "package p; @HttpResource interface Api { @Get(\"/$L/*/é?a=$T\\\\u000a\\n\") @WithHeaders(\"A: $S \\\"*/\\\\\") void m(@Query(\"$N\\\"\") int a); }",
            "package p; @Plugin(name = \"$L\") class Extra implements Extension { " + START + " }");

    assertThat(build.run("p.S"))
        .isEqualTo(
            "$L\"\\u0022é.\\$S A \"quote\", a \\\\u002a/ and a */ in <b>$N</b> & {x}, see this.");
  }
}
