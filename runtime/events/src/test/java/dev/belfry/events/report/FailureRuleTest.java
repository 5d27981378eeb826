package dev.belfry.events.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.events.ErrorPolicy;
import org.junit.jupiter.api.Test;

class FailureRuleTest {
  private final RuntimeException first = new IllegalStateException("first");
  private final RuntimeException second = new IllegalStateException("second");

  @Test
  void rethrowKeepsTheFirstFailureWithTheOthersSuppressed() {
    FailureRule rule = new FailureRule(ErrorPolicy.RETHROW);

    assertThat(rule.collect(rule.collect(null, first), second))
        .isSameAs(first)
        .hasSuppressedException(second);
  }

  @Test
  void failFastThrowsAtOnce() {
    assertThatThrownBy(() -> new FailureRule(ErrorPolicy.FAIL_FAST).collect(null, first))
        .isSameAs(first);
  }

  @Test
  void reportKeepsAllButAnErrorFromTheEmitter() {
    FailureRule rule = new FailureRule(ErrorPolicy.REPORT);
    Error fatal = new AssertionError();

    assertThat(rule.reachesTheEmitter(first)).isFalse();
    assertThat(rule.reachesTheEmitter(fatal)).isTrue();
    assertThatThrownBy(() -> rule.collect(first, fatal))
        .isSameAs(fatal)
        .hasSuppressedException(first);
  }
}
