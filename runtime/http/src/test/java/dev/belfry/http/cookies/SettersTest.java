package dev.belfry.http.cookies;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.api.Test;

class SettersTest {
  @Test
  void recordForgetsWhatIsLeastUsed() {
    Setters setters = new Setters();
    Origin origin = new Origin("https", "a.test", 443);

    for (int i = 0; i <= Jar.MOST_COOKIES; i++) {
      setters.note(SetCookie.parse("c" + i + "=1", "/", Instant.EPOCH), origin);
      assertThat(setters.of("c0", "1")).containsExactly(origin);
    }

    assertThat(setters.of("c1", "1")).isEmpty();
    assertThat(setters.of("c2", "1")).containsExactly(origin);
  }
}
