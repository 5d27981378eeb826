package dev.belfry.http.resource;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ResourceThreadsTest {
  private final ResourceThreads threads =
      new ResourceThreads(Clock.fixed(Instant.EPOCH, ZoneOffset.UTC), null);

  @Test
  void timerGoesByTheResourcesClock() {
    assertThat(threads.at(Instant.EPOCH)).isCompleted();
    assertThat(threads.at(Instant.EPOCH.plusNanos(1))).isNotDone();
    threads.close();
  }

  @Test
  void afterTheCloseAStepStillRunsSoThatItsCallEnds() {
    List<Thread> ranOn = new ArrayList<>();
    threads.close();

    threads.step(() -> ranOn.add(Thread.currentThread()));
    assertThat(ranOn).containsExactly(Thread.currentThread());
  }
}
