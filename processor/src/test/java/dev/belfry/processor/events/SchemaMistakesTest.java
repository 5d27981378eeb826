package dev.belfry.processor.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.processor.Build;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemaMistakesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          @Events class A { void a() {} }                                 | Declare it as an interface
          @Events @interface A {}                                         | Declare it as an interface
          @Events interface A<T> { void a(T t); }                         | extends it with type arguments
          @Events interface A { <T> void a(T t); }                        | Replace its type variables
          class A { @Events private interface B { void a(); } }           | Remove 'private'
          class A { private class C {} @Events interface B { void b(C c); } } | C is not visible
          @Events sealed interface A { void a(); non-sealed interface B extends A {} } | Remove 'sealed'
          @Events interface A { default void a() {} }                     | has no events
          @Events interface A { void a(); void a(int n); }                | is overloaded
          @Events interface A { void a(); @EventName("a") void b(); }     | are both the event 'a'
          @Events("a b") interface A { void a(); }                        | 'a b' is not a valid name
          @Events interface A { @EventName("a.*") void a(); }             | only a pattern can hold '*'
          @Events interface A { @EventName("") void a(); }                | The name is empty
          @Events(version = "1.0") interface A { void a(); }              | three numbers, as in 1.0.0
          @Events interface A { void a(); @EventName("b") default void b() {} } | helper and not an event
          @Events interface A extends Flow.Subscriber<String>, B {} interface B { void onNext(String s); } | Declare it again in A
          @Events interface A { @Sequential void a(); }                   | return a CompletionStage
          @Events interface A { void finalize(); }                        | Rename this one
          """)
  void mistakeGetsOneErrorThatSaysWhatToDo(String source, String advice) {
    assertThat(Build.of(source).errors())
        .singleElement()
        .asString()
        .startsWith("A.java:1: ")
        .contains(advice);
  }

  @Test
  void allMistakesAreReportedInOnePassEachOnItsLine() {
    Build build =
        Build.of(
            """
        @Events(version = "one")
        interface Door {
          boolean closing();
          void opened();
          void opened(int times);
          @EventName("a..b")
          void locked();
        }
        """);

    assertThat(build.errors())
        .hasSize(4)
        .contains(
            "Door.java:3: Event 'closing' returns boolean, which has no value when nobody listens. Return Boolean or Optional<Boolean>.")
        .anyMatch(error -> error.startsWith("Door.java:1: 'one' is not a valid version"))
        .anyMatch(error -> error.startsWith("Door.java:5: Event 'opened' is overloaded"))
        .anyMatch(error -> error.startsWith("Door.java:6: 'a..b' is not a valid name"));
  }

  @Test
  void inheritedMistakeIsShownWhereThereIsALine() {
    assertThat(
            Build.of("interface Base {\n int size(); }", "@Events interface A extends Base {}")
                .errors())
        .singleElement()
        .asString()
        .startsWith("Base.java:2: ");
    assertThat(Build.of("@Events\ninterface A extends java.util.function.IntSupplier {}").errors())
        .singleElement()
        .asString()
        .startsWith("A.java:2: ")
        .contains("'getAsInt'", "IntSupplier");
  }

  @Test
  void wrongArgumentOrListenerDoesNotCompile() {
    assertThat(
            Build.of(
                    "@Events interface A { void a(int n); }",
                    """
        class Use {
          void use(AEmitter a) {
            a.emit().a("one");
            a.on().a((String s) -> {});
          }
        }
        """)
                .errors())
        .map(error -> error.substring(0, 10))
        .containsExactly("Use.java:3", "Use.java:4");
  }
}
