package dev.belfry.events.names;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamePatternTest {
  private static boolean matches(String pattern, String name) {
    return NameSyntax.STANDARD.pattern(pattern).matches(NameSyntax.STANDARD.name(name));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          order         | order            | true
          order         | order.placed     | false
          order         | Order            | false
          order.*       | order            | false
          order.*       | order.placed     | true
          order.*       | order.item.added | false
          order.**      | order            | true
          order.**      | order/item/added | true
          **.added      | added            | true
          a.**.c        | a.b.c.d          | false
          a.b, order/*  | order.placed     | true
          """)
  void matchesWholeSegments(String pattern, String name, boolean expected) {
    assertThat(matches(pattern, name)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''        | is empty
          ' '       | is empty
                    | is null
          a..b      | empty segment
          .a        | empty segment
          a/        | empty segment
          a b       | white space
          'a\u00a0' | white space
          ' a'      | white space
          ord*      | whole segments
          ***       | whole segments
          a.>       | Write '**'
          a,,b      | comma has nothing
          a,        | comma has nothing
          """)
  void malformedPatternIsRefusedWithItsCause(String pattern, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> NameSyntax.STANDARD.pattern(pattern))
        .withMessageContaining(cause);
  }

  @Test
  void nameHoldsNoWildcardOrComma() {
    assertThatThrownBy(() -> NameSyntax.STANDARD.name("a.*"))
        .hasMessageContaining("only a pattern");
    assertThatThrownBy(() -> NameSyntax.STANDARD.name("a,b")).hasMessageContaining("comma");
  }

  @Test
  void limitsAreExact() {
    assertThat(NameSyntax.STANDARD.name("a".repeat(1024))).hasSize(1);
    assertThat(NameSyntax.STANDARD.name("a.".repeat(63) + "a")).hasSize(64);
    assertThatThrownBy(() -> NameSyntax.STANDARD.name("a".repeat(1025)))
        .hasMessageContaining("1025 characters");
    assertThatThrownBy(() -> NameSyntax.STANDARD.pattern("*.".repeat(64) + "a"))
        .hasMessageContaining("65 segments");
  }

  @Test
  void patternThatDefeatsBacktrackingIsAnswered() {
    // A matcher that tried each way to share 64 segments among 31 ** would not return.
    assertThat(matches("**.a.".repeat(31) + "b", "a.".repeat(63) + "a")).isFalse();
  }

  @Property(seed = "7", tries = 5000)
  void agreesWithANaiveMatcher(
      @ForAll("patterns") List<String> pattern, @ForAll("names") List<String> name) {
    assertThat(matches(String.join(".", pattern), String.join(".", name)))
        .isEqualTo(naive(pattern, name));
  }

  @Property(seed = "11", tries = 300)
  void overlapsAndCoversAgreeWithEveryShortName(
      @ForAll("shortPatterns") List<String> left, @ForAll("shortPatterns") List<String> right) {
    NamePattern first = NameSyntax.STANDARD.pattern(String.join(".", left));
    NamePattern second = NameSyntax.STANDARD.pattern(String.join(".", right));
    List<List<String>> heardBySecond = allNames().filter(name -> naive(right, name)).toList();

    assertThat(first.overlaps(second))
        .isEqualTo(heardBySecond.stream().anyMatch(name -> naive(left, name)));
    if (first.covers(second)) {
      assertThat(heardBySecond).isNotEmpty().allMatch(name -> naive(left, name));
    }
  }

  private static Stream<List<String>> allNames() {
    return IntStream.range(3, 3 * 3 * 3 * 3 * 3 * 3 * 2)
        .mapToObj(
            n ->
                List.of(
                    Integer.toString(n, 3)
                        .substring(1)
                        .replace('0', 'a')
                        .replace('1', 'b')
                        .split("", 0)));
  }

  private static boolean naive(List<String> pattern, List<String> name) {
    if (pattern.isEmpty()) {
      return name.isEmpty();
    }
    String head = pattern.get(0);
    List<String> tail = pattern.subList(1, pattern.size());
    if (head.equals("**")) {
      return naive(tail, name) || (!name.isEmpty() && naive(pattern, name.subList(1, name.size())));
    }
    return !name.isEmpty()
        && (head.equals("*") || head.equals(name.get(0)))
        && naive(tail, name.subList(1, name.size()));
  }

  @Provide
  Arbitrary<List<String>> patterns() {
    return Arbitraries.of("a", "b", "*", "**").list().ofMinSize(1).ofMaxSize(7);
  }

  @Provide
  Arbitrary<List<String>> shortPatterns() {
    return Arbitraries.of("a", "b", "*", "**").list().ofMinSize(1).ofMaxSize(3);
  }

  @Provide
  Arbitrary<List<String>> names() {
    return Arbitraries.of("a", "b", "c").list().ofMinSize(1).ofMaxSize(8);
  }
}
