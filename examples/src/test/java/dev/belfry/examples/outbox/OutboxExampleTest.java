package dev.belfry.examples.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.examples.Printed;
import org.junit.jupiter.api.Test;

class OutboxExampleTest {
  @Test
  void billsOnceForEachCommittedBookingAndMailsAfterTheRetry() throws Exception {
    assertThat(Printed.by(OutboxExample::main))
        .containsExactly(
            "Room 12 is taken, so nobody hears of guest-2",
            "Bill guest-1 for room 12",
            "Retry booking.made, which was given up after 2 deliveries: java.lang.IllegalStateException: The mail server is down.",
            "Mail guest-1 about room 12",
            "Bill guest-1 for room 14",
            "Mail guest-1 about room 14");
  }
}
