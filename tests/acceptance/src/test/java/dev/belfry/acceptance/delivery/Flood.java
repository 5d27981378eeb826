package dev.belfry.acceptance.delivery;

import dev.belfry.fixtures.Waiting;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Four threads send to a slower listener, and the program ends without closing its bus. */
final class Flood {
  private static final int SENDERS = 4;

  private Flood() {}

  public static void main(String[] args) {
    int each = Integer.parseInt(args[0]) / SENDERS;
    JobEventsEmitter jobs = JobEventsEmitter.create();
    int[] expected = new int[SENDERS];
    AtomicInteger misplaced = new AtomicInteger();
    jobs.on()
        .sent(
            (sender, number) -> {
              misplaced.addAndGet(number == expected[sender]++ ? 0 : 1);
              for (int spin = 0; spin < 20; spin++) {
                Thread.onSpinWait();
              }
            });

    Waiting.together(
        SENDERS, sender -> IntStream.range(0, each).forEach(n -> jobs.emitAsync().sent(sender, n)));
    jobs.emitAsync().ran(0).join();

    System.out.println(IntStream.of(expected).sum() + " heard, " + misplaced + " out of place");
  }
}
