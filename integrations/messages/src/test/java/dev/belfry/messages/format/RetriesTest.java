package dev.belfry.messages.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.access.EventValues;
import dev.belfry.messages.format.Retries.Failure;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;

class RetriesTest {
  @Test
  void onlyTheDropOfTheEventItselfUsesUpNoAttempt() {
    Throwable drop = EventValues.get().dropped("mail.sent", "it waits for 'order.placed'", null);

    assertThat(Failure.of("mail.sent", new CompletionException(drop)).addedTo(0)).isZero();
    assertThat(Failure.of("order.placed", drop).addedTo(0)).isOne();
  }
}
