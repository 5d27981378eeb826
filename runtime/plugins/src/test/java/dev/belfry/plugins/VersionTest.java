package dev.belfry.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.belfry.fixtures.Conformance;
import java.io.IOException;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VersionTest {
  private static boolean includes(String range, String version) {
    return VersionRange.parse(range).includes(Version.parse(version));
  }

  @Test
  void orderIsThatOfTheSpecification() {
    List<Version> ascending =
        Stream.of(
                "1.0.0-2",
                "1.0.0-99999999999999999999",
                "1.0.0-SNAPSHOT",
                "1.0.0-alpha",
                "1.0.0-alpha.1",
                "1.0.0-alpha.beta",
                "1.0.0-beta.2",
                "1.0.0-beta.11",
                "1.0.0",
                "1.0.9",
                "1.0.10",
                "1.1.0",
                "2.0.0")
            .map(Version::parse)
            .toList();

    assertThat(new TreeSet<>(ascending)).containsExactlyElementsOf(ascending);
    assertThat(Version.parse("1.0.0+a")).isEqualTo(Version.parse("1.0.0+b")).hasToString("1.0.0+a");
  }

  @ParameterizedTest
  @CsvSource({
    "'',1",
    "1.0,4",
    "v1.0.0,1",
    "1.01.0,3",
    "1.0.0-,7",
    "1.0.0-01,7",
    "1.0.0-a..b,9",
    "1.0.0.1,6",
    "'1.0.0 ',6",
    "1.٣.0,3",
    "1.0.9999999999999999999,5"
  })
  void badVersionIsRefusedWithItsPosition(String text, int position) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Version.parse(text))
        .withMessageContaining("at position " + position + ",");
  }

  @ParameterizedTest
  @CsvSource({
    ">,2",
    "^1.2.,6",
    "1 | 2,3",
    "'1 - ',5",
    "1 -2,4",
    "1 - 2 3,7",
    ">=1 - 2,5",
    "1.2-beta,4",
    "latest,1",
    "'>=1,<2',4"
  })
  void badRangeIsRefusedWithItsPosition(String text, int position) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> VersionRange.parse(text))
        .withMessageContaining("at position " + position + ",");
  }

  @Test
  void oversizedTextIsRefused() {
    assertThat(Version.parse("1.0.0-" + "a".repeat(250)).isPreRelease()).isTrue();
    assertThatThrownBy(() -> Version.parse("1.0.0-" + "a".repeat(251)))
        .hasMessageContaining("position 257");
    assertThatThrownBy(() -> VersionRange.parse("1 ".repeat(513)))
        .hasMessageContaining("position 1025");
  }

  @Test
  void mavensHabitsAreExplained() {
    assertThatThrownBy(() -> VersionRange.parse("[1.0,2.0)"))
        .hasMessageContaining("Write [1.0,2.0) as >=1.0 <2.0");
    assertThat(includes("^1.0.0", "1.1.0-SNAPSHOT")).isFalse();
    assertThat(includes(">=1.1.0-SNAPSHOT", "1.1.0-SNAPSHOT")).isTrue();
    assertThat(includes("^0.x", "2.2.2")).isFalse();
  }

  @Test
  void unboundedRangesAreReadAsNpmReadsThem() {
    assertThat(includes("~1.0.1-a || *", "1.0.1-b")).isFalse();
    assertThat(includes("~0.0.0-a >=0", "0.0.0-b")).isTrue();
  }

  @Test
  void agreesWithNpmsFixtures() throws IOException {
    assertThat(Conformance.rows("semver-ranges.tsv"))
        .isNotEmpty()
        .allSatisfy(
            row -> assertThat(includes(row[0], row[1])).isEqualTo(Boolean.parseBoolean(row[2])));
  }

  @Property(seed = "5", tries = 2000)
  void orderIsTotalAndPrintingRoundTrips(
      @ForAll("versions") Version a, @ForAll("versions") Version b, @ForAll("versions") Version c) {
    assertThat(Version.parse(a.toString())).isEqualTo(a).hasSameHashCodeAs(a);
    assertThat(Integer.signum(a.compareTo(b))).isEqualTo(-Integer.signum(b.compareTo(a)));
    assertThat(a.compareTo(b) <= 0 && b.compareTo(c) <= 0 && a.compareTo(c) > 0).isFalse();
  }

  @Property(seed = "6", tries = 5000)
  void operatorsMeanWhatTheySay(
      @ForAll("versions") Version base,
      @ForAll("versions") Version other,
      @ForAll("versions") Version version) {
    String text = version.toString();
    boolean invited =
        !version.isPreRelease() || (base.isPreRelease() && base.compareNumbers(version) == 0);
    boolean from = invited && version.compareTo(base) >= 0;
    boolean sameMajor = version.major() == base.major();
    boolean sameMinor = sameMajor && version.minor() == base.minor();

    assertThat(includes(">=" + base, text)).isEqualTo(from);
    assertThat(includes("~" + base, text)).isEqualTo(from && sameMinor);
    assertThat(includes("^" + base, text))
        .isEqualTo(
            from
                && (base.major() > 0
                    ? sameMajor
                    : base.minor() > 0 ? sameMinor : base.compareNumbers(version) == 0));
    assertThat(includes(base.major() + ".x", text)).isEqualTo(sameMajor && !version.isPreRelease());
    assertThat(includes(base + " - " + other, text))
        .isEqualTo(includes(">=" + base + " <=" + other, text));
    assertThat(includes("^" + base + "||<" + other, text))
        .isEqualTo(includes("^" + base, text) || includes("<" + other, text));
  }

  @Property(seed = "8", tries = 5000)
  void anyTextIsARangeOrIsRefusedWithAPosition(@ForAll("noise") String text) {
    Throwable refusal = catchThrowable(() -> VersionRange.parse(text));
    assertThat(refusal == null || refusal.getMessage().contains("at position"))
        .as(String.valueOf(refusal))
        .isTrue();
  }

  @Provide
  Arbitrary<Version> versions() {
    Arbitrary<Integer> number = Arbitraries.integers().between(0, 2);
    return Combinators.combine(
            number, number, number, Arbitraries.of("", "", "-0", "-a", "-a.2", "-a.10", "+b"))
        .as((major, minor, patch, tag) -> Version.parse(major + "." + minor + "." + patch + tag));
  }

  @Provide
  Arbitrary<String> noise() {
    return Arbitraries.strings().withChars("01.x*-+ <>=~^|v[").ofMaxLength(12);
  }
}
