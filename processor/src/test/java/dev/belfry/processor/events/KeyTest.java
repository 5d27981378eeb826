package dev.belfry.processor.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.processor.Build;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KeyTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          void a(@Key String x, @Key String y);                         | 2 values marked @Key
          record R(@Key String x) {} void a(R one, R two);              | 2 values marked @Key
          String a(@Key String x);                                      | is never stored
          void a(@Key byte[] x);                                        | may be written differently
          void a(@Key Object x);                                        | may be written differently
          record R(double x) {} void a(@Key R r);                       | may be written differently
          record R(@Key java.util.Set<String> x) {} void a(R r);        | may be written differently
          """)
  void mistakeGetsOneErrorOnItsLine(String members, String advice) {
    assertThat(Build.of("package shop;\n@Events interface E { " + members + " }").errors())
        .singleElement()
        .asString()
        .startsWith("E.java:2: ")
        .contains(advice);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "public record Order(int cents, @Key String customer) {}",
        "public record Order(int cents, @Key String customer) { public Order { customer = customer.strip(); } }",
        "public record Order(int cents, @Key String customer) { public Order(int cents, String customer) { this.cents = cents; this.customer = customer; } }"
      })
  void componentIsFoundInSourceAndInAJar(String order, @TempDir Path library) throws Exception {
    String schema =
        "package shop; @Events interface E { void placed(int count, lib.Order order); }";
    Build.of("package lib; " + order).into(library);

    assertThat(Build.of("package lib; " + order, schema).generated("EEmitter.java"))
        .contains("payload.order().customer()");
    assertThat(Build.of(schema).against(library).generated("EEmitter.java"))
        .contains("payload.order().customer()");
  }

  @Test
  void parameterWinsOverAComponentAndIsInherited(@TempDir Path library) throws Exception {
    Build.of(
            "package lib; public interface Base { record Order(@Key String customer) {} void placed(Order order, @Key long shop); }")
        .options("-parameters")
        .into(library);

    assertThat(
            Build.of("package shop; @Events interface E extends lib.Base {}")
                .against(library)
                .generated("EEmitter.java"))
        .contains("return payload.shop();");
  }
}
