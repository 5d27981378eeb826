package dev.belfry.processor;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A method that an interface inherits more than once, or beside others of its name. */
class InheritedFormsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          void a(List<String> x)                          | void a(List x)
          void a(List<String> x)                          | void a(List x) throws Exception
          void a(List<String> x) throws RuntimeException  | void a(List x)
          String a(List<String> x)                        | Object a(List x)
          Optional<String> a(List<String> x)              | Optional<String> a(List x)
          """)
  void methodInARawAndAGenericFormIsImplementedRaw(String generic, String raw) {
    Build.of(
            "package p; interface G { " + generic + "; }",
            "package p; @SuppressWarnings(\"rawtypes\") interface R { " + raw + "; }",
            "package p; @Events interface GR extends G, R {}",
            "package p; @Events interface RG extends R, G {}")
        .clean();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          void a(List<String> x) throws Exception | void a(List x)
          Object a(List<String> x)                | String a(List x)
          """)
  void genericFormThatGivesMoreThanTheRawOneMustBeDeclaredAgain(String generic, String raw) {
    String parents =
        "package p; @SuppressWarnings(\"rawtypes\") interface P { interface G { %s; } interface R { %s; } }"
            .formatted(generic, raw);
    String schema =
        "package p; @SuppressWarnings(\"rawtypes\") @Events interface E extends P.R, P.G { %s }";

    assertThat(Build.of(parents, schema.formatted("")).errors())
        .singleElement()
        .asString()
        .startsWith("E.java:1: ")
        .contains("Declare it again in E");
    Build.of(parents, schema.formatted("@Override " + raw + ";")).clean();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          interface A<T> { void a(T x); }                       | interface B extends A {}
          interface A { void a(String... x); }                  | interface B extends A { void a(String[] x); }
          interface A { @Deprecated void a(); }                 | interface B extends A { void a(); }
          interface A { <X extends Error> void a() throws X; }  | interface B extends A { void a() throws Error; }
          interface A { void a(String x); }                     | interface B extends A { static void a(Object x) {} }
          interface A<T> { void a(T x); }                       | interface B extends A<List<String>> { static void a(Object x) {} }
          interface A { void a(List<String> x); }               | interface B extends A { default <T> void a(Collection<T> x) {} }
          """)
  void parentThatCompilesCleanlyGivesCleanCode(String grandparent, String parent) {
    Build.of(
            "package p; " + grandparent,
            "package p; @SuppressWarnings({\"rawtypes\", \"overrides\", \"deprecation\", \"unchecked\", \"overloads\"}) "
                + parent,
            "package p; @Events interface E extends B {}")
        .clean();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          void a(List x);             | default void a(Collection<T> x) {} | Give the type its arguments
          default void a(String x) {} | default void a(T x) {}             | Declare it again in E
          void a(List<String> x);     | default void a(List x) {}          | Declare it again in E
          """)
  void eventThatCannotBeCalledIsRefusedOnTheUsersLine(String first, String second, String advice) {
    assertThat(
            Build.of(
                    "package p; @Events(defaultMethods = true) interface E extends B<String> {}"
                        + " @SuppressWarnings(\"rawtypes\") interface A { %s }".formatted(first)
                        + " @SuppressWarnings(\"rawtypes\") interface B<T> extends A { %s }"
                            .formatted(second))
                .errors())
        .singleElement()
        .asString()
        .startsWith("E.java:1: ")
        .contains(advice);
  }
}
