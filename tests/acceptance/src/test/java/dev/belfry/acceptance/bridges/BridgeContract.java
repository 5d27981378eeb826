package dev.belfry.acceptance.bridges;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.acceptance.bridges.AccountsPayload.Paid;
import dev.belfry.acceptance.bridges.Backbone.Letter;
import dev.belfry.acceptance.bridges.Backbone.Link;
import dev.belfry.acceptance.bridges.Backbone.Plan;
import dev.belfry.events.Bus;
import dev.belfry.events.ErrorPolicy;
import dev.belfry.events.Event;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Subscription;
import dev.belfry.events.TraceHook;
import dev.belfry.fixtures.Log;
import dev.belfry.fixtures.Waiting;
import dev.belfry.messages.FinalFailureException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The guarantees that hold on every broker that stores events. */
abstract class BridgeContract {
  private static final int EVENTS = 120;
  private static final int KEYS = 4;

  private final Map<String, List<Integer>> byKey = new ConcurrentHashMap<>();

  @RegisterExtension final Log log = new Log();
  private final List<Throwable> errors = new CopyOnWriteArrayList<>();
  private final List<Integer> heard = new CopyOnWriteArrayList<>();
  private Backbone backbone;

  abstract Backbone backbone(Path folder) throws Exception;

  @BeforeEach
  void start(@TempDir Path folder) throws Exception {
    backbone = backbone(folder);
  }

  @AfterEach
  void stop() {
    if (backbone != null) {
      backbone.close();
    }
  }

  private AccountsEmitter replica(Bus.Builder bus) {
    AccountsEmitter accounts = AccountsEmitter.of(bus.build());
    accounts.bus().onError(failure -> errors.add(failure.cause()));
    return accounts;
  }

  private Link work(AccountsEmitter accounts, UnaryOperator<Plan> options) {
    return backbone.open(plan -> options.apply(plan.receive(accounts, "shop")));
  }

  private Link share(AccountsEmitter accounts, UnaryOperator<Plan> options) {
    return work(accounts, plan -> options.apply(plan.send(accounts)));
  }

  /** Stores what another service emits. */
  private void publish(Consumer<Accounts> emits) {
    AccountsEmitter sender = AccountsEmitter.create();
    Link link = backbone.open(plan -> plan.send(sender));
    link.confirm(() -> emits.accept(sender.emit()));
    link.close();
  }

  // Each key in order.

  private AccountsEmitter worker(ListenOptions options, Predicate<Event<Paid>> fails) {
    var accounts = replica(Bus.builder());
    accounts.on(
        Paid.class,
        options,
        event -> {
          if (fails.test(event)) {
            throw new IllegalStateException();
          }
          byKey
              .computeIfAbsent(event.payload().account(), key -> new CopyOnWriteArrayList<>())
              .add(event.payload().number());
        });
    return accounts;
  }

  private AccountsEmitter worker(Predicate<Event<Paid>> fails) {
    return worker(ListenOptions.defaults(), fails);
  }

  private static boolean failsAtFirst(Event<Paid> event) {
    return event.payload().number() % 13 == 0 && event.attempt() == 1;
  }

  private void publishAll() {
    publish(emit -> IntStream.range(0, EVENTS).forEach(n -> emit.paid("k" + n % KEYS, n)));
  }

  private void assertEachKeyInOrder() {
    backbone.awaitSettled("shop");
    assertThat(byKey.values())
        .hasSize(KEYS)
        .allSatisfy(
            numbers ->
                assertThat(numbers).isSorted().doesNotHaveDuplicates().hasSize(EVENTS / KEYS));
  }

  @ParameterizedTest
  @ValueSource(strings = {"one thread", "worker's threads", "listener's threads"})
  void oneWorkerKeepsEachKeyInOrderAroundRetries(String threads) {
    publishAll();
    ListenOptions options = ListenOptions.defaults();

    work(
        worker(
            threads.startsWith("listener") ? options.asynchronous().concurrency(4) : options,
            BridgeContract::failsAtFirst),
        plan -> plan.concurrency(threads.startsWith("worker") ? 4 : 1));

    assertEachKeyInOrder();
    assertThat(log.messages()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void keyThatFailsOrIsSlowHoldsUpNoOther(boolean slow) {
    CountDownLatch mended = new CountDownLatch(1);
    publishAll();

    work(
        worker(
            event -> {
              if (event.payload().number() == 0 && slow) {
                Waiting.await(mended);
              }
              return event.payload().number() == 0 && mended.getCount() > 0;
            }),
        plan -> plan.concurrency(slow ? 2 : 1));

    Waiting.until(
        () -> byKey.values().stream().mapToInt(List::size).sum() == EVENTS - EVENTS / KEYS);
    assertThat(byKey).doesNotContainKey("k0");
    mended.countDown();
    assertEachKeyInOrder();
  }

  @Test
  void orderSurvivesACloseDuringARetry() {
    publishAll();
    Link first = work(worker(event -> event.payload().number() == 4), plan -> plan);
    Waiting.until(() -> errors.size() > 1);
    first.close();

    work(worker(event -> false), plan -> plan);

    assertEachKeyInOrder();
  }

  // Dead letters.

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void keyGoesOnAfterADeadLetterWhichIsSentAgainToItsOwnServiceAlone(boolean finalFailure) {
    AtomicBoolean broken = new AtomicBoolean(true);
    List<String> attempts = new CopyOnWriteArrayList<>();
    var other = replica(Bus.builder());
    listen(other.bus());
    backbone.open(plan -> plan.receive(other, "other"));
    Link bridge =
        work(
            worker(
                event -> {
                  attempts.add(event.payload().number() + "." + event.attempt());
                  boolean fails = event.payload().number() == 1 && broken.get();
                  if (fails && finalFailure) {
                    throw new FinalFailureException("Never.");
                  }
                  return fails;
                }),
            plan -> plan.maxDeliveries(2));
    publish(emit -> List.of(1, 2).forEach(n -> emit.paid("a", n)));
    backbone.awaitSettled("shop");

    Letter letter = bridge.letters().get().get(0);
    assertThat(letter.cause()).contains(finalFailure ? "Never." : "after 2 deliveries");
    assertThat(letter.data()).asString(UTF_8).contains("\"data\":{\"account\":\"a\",\"number\":1}");
    broken.set(false);
    letter.resend().run();
    backbone.awaitSettled("shop");
    backbone.awaitSettled("other");

    assertThat(attempts)
        .isEqualTo(
            finalFailure ? List.of("1.1", "2.1", "1.1") : List.of("1.1", "1.2", "2.1", "1.1"));
    assertThat(heard).containsExactly(1, 2);
    assertThat(bridge.letters().get()).isEmpty();
  }

  @Test
  void pauseUsesUpNoAttempt() {
    var accounts = worker(event -> event.attempt() > 1);
    accounts.bus().pause();
    work(accounts, plan -> plan.maxDeliveries(1));
    publishAll();

    accounts.bus().resume();

    assertEachKeyInOrder();
  }

  @Test
  void traceHookThatFailsBeforeTheDeliveryIsReportedAndTheEventIsTriedAgain() {
    AtomicBoolean broken = new AtomicBoolean(true);
    TraceHook hook =
        new TraceHook() {
          @Override
          public UnaryOperator<Runnable> capture() {
            return UnaryOperator.identity();
          }

          @Override
          public Map<String, String> sending(String event) {
            return Map.of();
          }

          @Override
          public <T> CompletableFuture<T> receiving(
              String event, Map<String, String> trace, Supplier<CompletableFuture<T>> delivery) {
            return broken.getAndSet(false)
                ? CompletableFuture.failedFuture(new ArithmeticException("No tracer."))
                : delivery.get();
          }
        };
    var accounts = replica(Bus.builder().trace(hook));
    listen(accounts.bus());
    work(accounts, plan -> plan);

    publish(emit -> emit.paid("a", 1));
    backbone.awaitSettled("shop");

    assertThat(heard).containsExactly(1);
    assertThat(errors).singleElement().asString().contains("No tracer.");
  }

  // A service hears an event once, and none is used up while its listener is away.

  private Subscription listen(Bus bus) {
    return AccountsEmitter.of(bus).on().paid((account, number) -> heard.add(number));
  }

  @ParameterizedTest
  @ValueSource(strings = {"one bridge", "two bridges", "no listener of its own"})
  void serviceHearsItsOwnEventOnceAndAnotherServiceHearsItToo(String sender) {
    var first = replica(Bus.builder());
    var second = replica(Bus.builder());
    var other = replica(Bus.builder());
    List<Integer> elsewhere = new CopyOnWriteArrayList<>();
    other.on().paid((account, number) -> elsewhere.add(number));
    listen(second.bus());
    boolean listens = !sender.startsWith("no");
    if (listens) {
      listen(first.bus());
    }
    Link sending =
        sender.equals("two bridges")
            ? backbone.open(plan -> plan.send(first))
            : backbone.open(plan -> plan.share(first, "shop").later());
    if (sender.equals("two bridges")) {
      work(first, plan -> plan);
    }
    share(second, plan -> plan);
    backbone.open(plan -> plan.receive(other, "other"));

    sending.confirm(() -> IntStream.range(0, 100).forEach(n -> first.emit().paid("k" + n, n)));

    backbone.awaitSettled("shop");
    backbone.awaitSettled("other");
    assertThat(heard).hasSize(100).doesNotHaveDuplicates();
    assertThat(elsewhere).hasSize(100);
    assertThat(errors).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void ownEventThatFailsIsTriedAgainForTheOwnServiceAlone(boolean queued) {
    Bus.Builder bus = Bus.builder().errorPolicy(ErrorPolicy.REPORT).history(10);
    var accounts = replica(queued ? bus.asynchronous() : bus);
    var other = replica(Bus.builder());
    List<String> attempts = new CopyOnWriteArrayList<>();
    accounts.on(
        Paid.class,
        event -> {
          attempts.add(event.id() + " " + event.attempt());
          if (event.attempt() < 3) {
            throw new IllegalStateException();
          }
        });
    listen(other.bus());
    share(accounts, plan -> plan);
    backbone.open(plan -> plan.receive(other, "other"));

    accounts.emit().paid("a", 7);

    Waiting.until(() -> attempts.size() == 3);
    backbone.awaitSettled("shop");
    backbone.awaitSettled("other");
    String id = accounts.history("**").get(0).id();
    assertThat(attempts).containsExactly(id + " 1", id + " 2", id + " 3");
    assertThat(accounts.history("**")).hasSize(1);
    assertThat(heard).containsExactly(7);
  }

  @Test
  void emitInATransactionIsLoggedAndNeverComesRoundToTheOwnService() {
    var accounts =
        replica(Bus.builder().errorPolicy(ErrorPolicy.REPORT).transactions(action -> true));
    accounts
        .on()
        .paid(
            (account, number) -> {
              throw new IllegalStateException();
            });
    accounts
        .on(ListenOptions.defaults().afterCommit())
        .paid((account, number) -> heard.add(number));
    Link bridge = share(accounts, plan -> plan);

    bridge.confirm(() -> List.of(1, 2).forEach(n -> accounts.emit().paid("a", n)));
    backbone.awaitSettled("shop");
    bridge.close();

    assertThat(backbone.stored()).isEqualTo(2);
    assertThat(heard).isEmpty();
    assertThat(log.messages()).singleElement().asString().contains("rolls back", "outbox");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eventsAreHeldUntilTheListenerIsBack(boolean throughAView) {
    var accounts = replica(Bus.builder());
    List<Integer> priced = new CopyOnWriteArrayList<>();
    accounts.on().priced(priced::add);
    if (throughAView) {
      accounts.on("account.paid", event -> {});
    }
    Bus bus = throughAView ? accounts.bus().view() : accounts.bus();
    Subscription first = listen(bus);
    work(accounts, plan -> plan.grace(Duration.ofHours(1)));
    Runnable leave = throughAView ? bus::close : first::close;
    leave.run();

    publish(
        emit -> {
          IntStream.range(0, 50).forEach(n -> emit.paid("a", n));
          emit.priced(1);
        });
    Waiting.until(() -> !priced.isEmpty());
    if (throughAView) {
      accounts.on().paid((account, number) -> {}); // Unrelated, so it stands in for nobody.
    }
    listen(throughAView ? accounts.bus().view() : accounts.bus());

    backbone.awaitSettled("shop");
    assertThat(heard).isEqualTo(IntStream.range(0, 50).boxed().toList());
    assertThat(errors).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void ownEventWaitsForAListenerThatIsAwayAndTheOthersHearItOnce(boolean inATransaction) {
    List<Runnable> onCommit = new ArrayList<>();
    var accounts =
        replica(Bus.builder().transactions(action -> inATransaction && onCommit.add(action)));
    List<Integer> stayed = new CopyOnWriteArrayList<>();
    accounts.on().paid((account, number) -> stayed.add(number));
    Bus view = accounts.bus().view();
    listen(view);
    share(accounts, plan -> plan.grace(Duration.ofHours(1)));
    view.close();

    accounts.emit().paid("a", 1);
    onCommit.forEach(Runnable::run);
    listen(accounts.bus().view());

    Waiting.until(() -> !heard.isEmpty());
    backbone.awaitSettled("shop");
    assertThat(List.of(heard, stayed)).containsOnly(List.of(1));
  }

  @Test
  void passingOverIsReportedOnceAndOnlyForAnEventThatHadAListener() {
    var accounts = replica(Bus.builder());
    Subscription only = listen(accounts.bus());
    work(accounts, plan -> plan.grace(Duration.ofMillis(50)));
    only.close();

    publish(
        emit -> {
          IntStream.range(0, 20).forEach(n -> emit.paid("a", n));
          emit.priced(1);
        });

    backbone.awaitSettled("shop");
    assertThat(errors).singleElement().asString().contains("'account.paid'", "grace time");
  }

  @Test
  void retryAndResentDeadLetterAreKeptOnceAndReplaceNoNewerStickyValue() {
    var accounts = replica(Bus.builder().history(100));
    List<Integer> broken = new CopyOnWriteArrayList<>(List.of(1));
    accounts
        .on()
        .priced(
            cents -> {
              if (broken.contains(cents)) {
                throw new IllegalStateException();
              }
              heard.add(cents);
            });
    publish(emit -> List.of(1, 2).forEach(emit::priced));
    Link bridge = work(accounts, plan -> plan.maxDeliveries(3));
    backbone.awaitSettled("shop");
    broken.clear();

    bridge.letters().get().forEach(letter -> letter.resend().run());
    Waiting.until(() -> heard.size() == 2);

    assertThat(accounts.history("**")).map(event -> event.args().get(0)).containsExactly(1, 2);
    accounts.once(ListenOptions.defaults().replay()).priced(heard::add);
    assertThat(heard).containsExactly(2, 1, 2);
  }
}
