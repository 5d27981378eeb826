package dev.belfry.events.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import org.junit.jupiter.api.Test;

class NestingGuardTest {
  @Test
  void chainPastTheLimitIsSpelledOutAndEndsItsOtherBranchesToo() {
    NestingGuard guard = new NestingGuard(2);
    NestingGuard.Trail root = guard.extend("a");
    guard.swap(root);
    guard.swap(guard.extend("b"));

    assertThatIllegalStateException()
        .isThrownBy(() -> guard.extend("a"))
        .withMessageContaining("a -> b -> a");
    guard.swap(root);
    assertThatIllegalStateException().isThrownBy(() -> guard.extend("c"));
    guard.swap(null);
    assertThat(guard.extend("c")).isNotNull();
  }
}
