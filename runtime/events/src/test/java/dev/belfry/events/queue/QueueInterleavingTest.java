package dev.belfry.events.queue;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Validate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Has Lincheck try the ways in which threads can meet in a queue. */
@Tag("slow")
class QueueInterleavingTest {
  private static void check(Class<?> operations, int scenarios) {
    new ModelCheckingOptions()
        .threads(2)
        .actorsPerThread(1)
        .actorsBefore(0)
        .actorsAfter(0)
        .iterations(scenarios)
        .invocationsPerIteration(Integer.getInteger("queue.schedules", 400))
        // An idle worker spins a while before it leaves, which Lincheck would take for a livelock.
        .addGuarantee(forClasses(QueueWorker.class.getName()).methods("awaitWork").treatAsAtomic())
        .check(operations);
  }

  /** Taking places must give the results of some order of the takers. */
  public static final class Permits {
    private final QueuePermits permits = new QueuePermits(1);

    @Operation
    public boolean take() {
      return permits.tryTake();
    }
  }

  @Test
  void noPlaceIsGivenTwice() {
    check(Permits.class, 1);
  }

  /** A queue whose worker is the thread that finds it idle. */
  public static class Adding {
    final SerialQueue queue =
        new SerialQueue(
            new QueueLimit(8, QueueLimit.WhenFull.FAIL),
            Runnable::run,
            true,
            Long.MAX_VALUE,
            () -> {});
    final List<String> log = Collections.synchronizedList(new ArrayList<>());
    private final AtomicInteger accepted = new AtomicInteger();
    private final AtomicInteger running = new AtomicInteger();
    private volatile boolean overlapped;

    @Operation
    public void add() {
      if (queue.add(new Job("job", log, this::work))) {
        accepted.incrementAndGet();
      }
    }

    private void work() {
      if (running.incrementAndGet() > 1) {
        overlapped = true;
      }
      running.decrementAndGet();
    }

    @Validate
    public void eachAcceptedTaskRanAloneOrWasLost() {
      if (overlapped || log.size() != accepted.get()) {
        throw new IllegalStateException(
            accepted + " accepted, overlapped " + overlapped + ": " + log);
      }
    }
  }

  @Test
  void eachTaskRunsOnceAndAloneWhoeverBecomesTheWorker() {
    check(Adding.class, 1);
  }

  public static final class AddingAndClosing extends Adding {
    @Operation
    public void close() {
      Losses losses = new Losses("closed", null);
      queue.close(losses);
      losses.report();
    }
  }

  @Test
  void taskThatMeetsACloseIsRunOrLostOrRefusedAndOnlyOneOfThose() {
    check(AddingAndClosing.class, 4);
  }
}
