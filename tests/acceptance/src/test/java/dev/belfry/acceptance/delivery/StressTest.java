package dev.belfry.acceptance.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.Bus;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Overflow;
import dev.belfry.fixtures.Jvm;
import dev.belfry.fixtures.Waiting;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Races that must come out the same under any interleaving. */
@Tag("slow")
class StressTest {
  @Test
  void floodUnderASmallHeapLosesNothingAndTheJvmExits() throws Exception {
    String events = System.getProperty("flood.events", "1000000");
    assertThat(Jvm.run(List.of("-Xmx64m"), Flood.class, events))
        .isEqualToIgnoringNewLines(events + " heard, 0 out of place");
  }

  @ParameterizedTest
  @CsvSource({"false,false,8192", "false,false,2", "true,false,64", "false,true,64"})
  void replayHasNoGapAndNoDuplicateWhileOthersEmit(
      boolean queued, boolean onExecutor, int capacity) {
    ExecutorService pool = Executors.newCachedThreadPool();
    List<Integer> all = IntStream.range(0, 300).boxed().toList();
    for (int round = 0; round < 60; round++) {
      JobEventsEmitter jobs =
          JobEventsEmitter.of(
              Bus.builder().unlimitedHistory().queue(capacity, Overflow.BLOCK).build());
      List<List<List<Integer>>> listeners = new CopyOnWriteArrayList<>();
      AtomicInteger progress = new AtomicInteger();
      Waiting.together(
          3,
          thread -> {
            if (thread < 2) {
              for (int number : all) {
                if (queued) {
                  jobs.emitAsync().sent(thread, number);
                } else {
                  jobs.emit().sent(thread, number);
                }
                progress.incrementAndGet();
              }
              return;
            }
            for (int late = 0; late < 5; late++) {
              while (progress.get() < late * 100) {
                Thread.onSpinWait();
              }
              List<List<Integer>> bySender = List.of(new ArrayList<>(), new ArrayList<>());
              ListenOptions options = ListenOptions.defaults().replay();
              jobs.on(onExecutor ? options.executor(pool) : options)
                  .sent((sender, number) -> bySender.get(sender).add(number));
              listeners.add(bySender);
            }
          });
      jobs.bus().close(Duration.ofSeconds(30));

      assertThat(listeners).hasSize(5).containsOnly(List.of(all, all));
    }
    pool.shutdown();
  }

  @ParameterizedTest
  @EnumSource
  void eachEmitRacingWithCloseIsHeardOrFails(Overflow overflow) {
    for (int round = 0; round < 100; round++) {
      JobEventsEmitter jobs = JobEventsEmitter.of(Bus.builder().queue(8, overflow).build());
      jobs.bus().onError(failure -> {});
      Set<Integer> heard = ConcurrentHashMap.newKeySet();
      Map<Integer, CompletableFuture<Void>> accepted = new ConcurrentHashMap<>();
      AtomicInteger next = new AtomicInteger();
      jobs.on().ran(heard::add);
      Duration limit = Duration.ofSeconds(round % 2 * 30L);
      Waiting.together(
          3,
          thread -> {
            for (int number = next.getAndIncrement();
                number < 200;
                number = next.getAndIncrement()) {
              int sent = number;
              try {
                accepted.put(sent, jobs.emitAsync().ran(sent));
              } catch (IllegalStateException refusal) {
                assertThat(refusal).hasMessageMatching(".*(closed|full).*");
              }
              if (number == 100) {
                jobs.bus().close(limit);
              }
            }
          });

      assertThat(accepted).isNotEmpty();
      accepted.forEach(
          (number, future) ->
              assertThat(future.handle((value, failure) -> failure == null).join())
                  .as("event %d", number)
                  .isEqualTo(heard.contains(number)));
      assertThat(accepted.keySet()).containsAll(heard);
    }
  }
}
