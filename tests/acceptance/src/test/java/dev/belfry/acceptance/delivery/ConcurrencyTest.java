package dev.belfry.acceptance.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.Key;
import dev.belfry.annotations.On;
import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.events.EventDroppedException;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Overflow;
import dev.belfry.fixtures.Waiting;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A listener that hears several events at once. */
class ConcurrencyTest {
  @Events("account")
  interface Accounts {
    void paid(@Key String account, int number);

    void refunded(@Key String account, int number);

    void noted(int number);
  }

  private final ExecutorService pool = Executors.newCachedThreadPool();
  private final CountDownLatch release = new CountDownLatch(1);
  private final List<String> heard = new CopyOnWriteArrayList<>();
  private final List<Throwable> errors = new CopyOnWriteArrayList<>();
  private ConcurrencyTest_AccountsEmitter accounts = on(Bus.builder());

  private ConcurrencyTest_AccountsEmitter on(Bus.Builder settings) {
    Bus bus = settings.build();
    bus.onError(failure -> errors.add(failure.cause()));
    return ConcurrencyTest_AccountsEmitter.of(bus);
  }

  private ListenOptions width(int events) {
    return ListenOptions.defaults().executor(pool).concurrency(events);
  }

  private void awaitIdle() {
    assertThat(accounts.bus().awaitIdle(Duration.ofSeconds(30))).isTrue();
  }

  private void stickAtZero(String account, int number) {
    heard.add(account + number);
    if (number == 0) {
      Waiting.await(release);
    }
  }

  @AfterEach
  void end() {
    release.countDown();
    accounts.bus().close();
    pool.shutdown();
  }

  @ParameterizedTest
  @ValueSource(strings = {"many threads", "two threads", "refuses a third", "the caller's"})
  void eachKeyIsHeardOneAtATimeAndInOrder(String threads) {
    ThreadPoolExecutor small =
        threads.equals("two threads")
            ? (ThreadPoolExecutor) Executors.newFixedThreadPool(2)
            : new ThreadPoolExecutor(
                0,
                2,
                1,
                TimeUnit.SECONDS,
                new SynchronousQueue<>(),
                (task, full) -> {
                  if (threads.equals("the caller's")) {
                    task.run();
                  } else {
                    throw new RejectedExecutionException();
                  }
                });
    accounts = on(Bus.builder().queue(64, Overflow.BLOCK));
    Map<String, Integer> last = new ConcurrentHashMap<>();
    Map<String, Thread> running = new ConcurrentHashMap<>();
    AtomicInteger count = new AtomicInteger();
    accounts
        .on(threads.equals("many threads") ? width(8) : width(8).executor(small))
        .paid(
            (account, number) -> {
              assertThat(running.put(account, Thread.currentThread())).isNull();
              assertThat(last.getOrDefault(account, -1)).isLessThan(number);
              last.put(account, number);
              count.incrementAndGet();
              running.remove(account);
            });

    Waiting.together(
        4,
        thread ->
            IntStream.range(0, 5000).forEach(n -> accounts.emit().paid(thread + "-" + n % 5, n)));
    awaitIdle();
    small.shutdown();

    assertThat(errors)
        .allMatch(EventDroppedException.class::isInstance)
        .hasSize(20_000 - count.get());
    // Such a pool may refuse the only lane while its threads are on their way back.
    assertThat(count.get()).isGreaterThanOrEqualTo(threads.equals("refuses a third") ? 1 : 20_000);
  }

  @Test
  void executorThatBlocksWhenItIsFullIsNoDeadlock() {
    Semaphore threads = new Semaphore(2);
    Executor blocking =
        task -> {
          threads.acquireUninterruptibly();
          pool.execute(
              () -> {
                task.run();
                threads.release();
              });
        };
    accounts = on(Bus.builder().history(100));
    IntStream.range(1, 101).forEach(n -> accounts.emit().paid("k" + n, n));

    accounts.on(width(8).executor(blocking).replay()).paid(this::stickAtZero);

    Waiting.until(() -> heard.size() == 100);
  }

  @Test
  void stuckKeyHoldsUpNoOther() {
    accounts.on(width(2)).paid(this::stickAtZero);
    accounts.emit().paid("a", 0);
    accounts.emit().paid("a", 1);
    IntStream.rangeClosed(1, 100).forEach(n -> accounts.emit().paid("k" + n, n));

    Waiting.until(() -> heard.size() == 101);
    assertThat(heard).doesNotContain("a1");
    release.countDown();
    awaitIdle();
    assertThat(heard).endsWith("a1");
  }

  @Test
  void eventsWithNoKeyFillEveryLaneAndNoMore() {
    AtomicInteger begun = new AtomicInteger();
    accounts
        .on(width(3))
        .noted(
            number -> {
              begun.incrementAndGet();
              Waiting.await(release);
            });
    IntStream.range(0, 10).forEach(accounts.emit()::noted);
    Waiting.until(() -> begun.get() == 3);

    assertThat(accounts.bus().close(Duration.ofMillis(50))).hasSize(7);
    assertThat(begun).hasValue(3);
    assertThat(accounts.bus().droppedCount()).isEqualTo(7);
  }

  @ParameterizedTest
  @ValueSource(strings = {"FAIL", "DROP_OLDEST"})
  void boundIsThatOfTheWholeListener(Overflow overflow) {
    accounts = on(Bus.builder().queue(2, overflow));
    accounts.on(width(4)).paid(this::stickAtZero);
    accounts.emit().paid("a", 0);
    Waiting.until(() -> heard.size() == 1);
    accounts.emit().paid("a", 1);
    accounts.emit().paid("a", 2);

    if (overflow == Overflow.FAIL) {
      assertThatThrownBy(() -> accounts.emit().paid("a", 3))
          .isInstanceOf(EventDroppedException.class);
    } else {
      accounts.emit().paid("a", 3);
    }
    release.countDown();
    awaitIdle();

    assertThat(heard)
        .isEqualTo(
            overflow == Overflow.FAIL ? List.of("a0", "a1", "a2") : List.of("a0", "a2", "a3"));
    assertThat(accounts.bus().droppedCount()).isOne();
  }

  @Test
  void futureWaitsForItsOwnEventAlone() {
    accounts.on(width(2)).paid(this::stickAtZero);
    CompletableFuture<Void> stuck = accounts.emitAsync().paid("a", 0);

    accounts.emitAsync().paid("b", 1).join();

    assertThat(stuck).isNotDone();
    release.countDown();
    stuck.join();
  }

  @Test
  void waitForTheOwnKeyIsADeadlockAndForAnotherIsNot() {
    accounts
        .on(width(2))
        .paid(
            (account, number) -> {
              if (number == 0) {
                accounts.emitAsync().paid("b", 1).join();
                heard.add("past b");
                accounts.emitAsync().paid("a", 1).join();
              }
            });

    accounts.emit().paid("a", 0);
    awaitIdle();

    assertThat(heard).containsExactly("past b");
    assertThat(errors).singleElement().asString().contains("deadlock");
  }

  @Test
  void waitOfEveryLaneForAFreeOneIsADeadlock() {
    CountDownLatch all = new CountDownLatch(3);
    accounts
        .on(width(3))
        .paid(
            (account, number) -> {
              if (number == 0) {
                all.countDown();
                Waiting.await(all);
                accounts.emitAsync().paid(account + "'s other", 1).join();
              }
            });

    List.of("a", "b", "c").forEach(account -> accounts.emit().paid(account, 0));
    awaitIdle();

    assertThat(errors)
        .isNotEmpty()
        .allSatisfy(error -> assertThat(error).hasMessageContaining("deadlock"));
  }

  @Test
  void listenerThatFillsTheQueueWithItsOwnKeyIsTold() {
    accounts = on(Bus.builder().queue(2, Overflow.BLOCK));
    accounts
        .on(width(4))
        .paid(
            (account, number) ->
                IntStream.rangeClosed(1, number == 0 ? 3 : 0)
                    .forEach(n -> accounts.emit().paid(account, n)));

    accounts.emit().paid("a", 0);
    awaitIdle();

    assertThat(errors)
        .isNotEmpty()
        .allSatisfy(
            error -> assertThat(error).hasMessageContaining("only this thread could make room"));
  }

  @Test
  void closeFromAListenerWaitsForTheOtherKeysAndNotForItsOwn() {
    CompletableFuture<List<Event<?>>> lost = new CompletableFuture<>();
    accounts
        .on(width(2))
        .paid(
            (account, number) -> {
              stickAtZero(account, number);
              if (number == 0) {
                lost.complete(accounts.bus().close(Duration.ofMinutes(10)));
              }
            });
    accounts.emit().paid("a", 0);
    accounts.emit().paid("a", 1);
    accounts.emit().paid("b", 1);
    release.countDown();

    assertThat(lost.join()).singleElement().hasToString("account.paid[a, 1]");
    assertThat(heard).containsExactlyInAnyOrder("a0", "b1");
  }

  @Test
  void executorThatIsShutDownLosesNothingInSilence() {
    accounts.on(width(4)).paid(this::stickAtZero);
    pool.shutdown();

    IntStream.range(1, 6).forEach(n -> accounts.emit().paid("k" + n, n));

    assertThat(errors).hasSize(5);
    assertThat(accounts.bus().droppedCount()).isEqualTo(5);
  }

  @Test
  void concurrencyWithNoThreadsIsRefused() {
    assertThatThrownBy(() -> accounts.on(ListenOptions.defaults().concurrency(2)).noted(n -> {}))
        .hasMessageContaining("executor(pool)");
    assertThatThrownBy(() -> ListenOptions.defaults().concurrency(0))
        .isInstanceOf(IllegalArgumentException.class);
  }

  final class Book {
    @On(
        events = Accounts.class,
        value = "account.paid, account.refunded",
        asynchronous = true,
        concurrency = 2,
        replay = true)
    void book(String account, int number) {
      stickAtZero(account, number);
    }
  }

  @Test
  void annotatedMethodKeepsAKeyInOrderAcrossItsEventsAndItsReplay() {
    accounts = on(Bus.builder().history(10));
    accounts.emit().refunded("a", 0);
    accounts.emit().paid("a", 1);

    ConcurrencyTest_BookListeners.subscribe(new Book(), accounts.bus());
    accounts.emit().refunded("a", 2);
    accounts.emit().paid("b", 1);

    Waiting.until(() -> heard.size() == 2);
    assertThat(heard).containsExactlyInAnyOrder("a0", "b1");
    release.countDown();
    awaitIdle();
    assertThat(heard).endsWith("a1", "a2");
  }
}
