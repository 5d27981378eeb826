package dev.belfry.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.belfry.annotations.On;
import dev.belfry.events.Bus;
import dev.belfry.events.ErrorPolicy;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Subscription;
import dev.belfry.fixtures.Waiting;
import dev.belfry.messages.FinalFailureException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What becomes of an event that a listener fails on, or that cannot be read. */
class RetryTest extends Contract {
  static final class Mailer {
    final AtomicInteger sent = new AtomicInteger();

    @On(events = AccountEvents.class, value = "account.paid", name = "mail, 100%")
    void send(String account, int number) {
      sent.incrementAndGet();
    }
  }

  private static ListenOptions named(String name) {
    return ListenOptions.defaults().name(name);
  }

  @Test
  void namedListenersThatFinishedAreNotCalledAgainUnderAnyPolicy() {
    for (ErrorPolicy policy : ErrorPolicy.values()) {
      Node node = new Node(Bus.builder().errorPolicy(policy), settings -> settings);
      Mailer mailer = new Mailer();
      RetryTest_MailerListeners.subscribe(mailer, node.accounts.bus());
      AtomicInteger queued = new AtomicInteger();
      node.accounts
          .on(named("queued").executor(ForkJoinPool.commonPool()))
          .paid((account, number) -> queued.incrementAndGet());
      List<String> attempts = new CopyOnWriteArrayList<>();
      Set<String> ids = ConcurrentHashMap.newKeySet();
      node.accounts.on(
          "account.paid",
          named("flaky"),
          event -> {
            attempts.add("attempt " + event.attempt());
            ids.add(event.id());
            Objects.checkIndex(2, event.attempt());
          });
      AtomicInteger last = new AtomicInteger();
      node.accounts.on(named("last")).paid((account, number) -> last.incrementAndGet());

      node.start().commit(emit -> emit.paid("a", 1));

      node.awaitEmpty();
      assertThat(attempts).containsExactly("attempt 1", "attempt 2", "attempt 3");
      assertThat(ids).hasSize(1);
      assertThat(List.of(mailer.sent.get(), queued.get(), last.get()))
          .as(policy.name())
          .containsOnly(1);
      assertThat(node.heard).as("the listener with no name").hasSize(3);
      assertThat(node.errors).hasSize(2);
      node.outbox.close();
    }
  }

  @Test
  void listenerOnAnExecutorHasNotFinishedUntilItHasRun() {
    Node node = node(settings -> settings.maxDeliveries(2));
    node.accounts
        .on(named("queued").executor(ForkJoinPool.commonPool()))
        .paid((account, number) -> Objects.checkIndex(number, 0));

    node.start().commit(emit -> emit.paid("a", 1));

    assertThat(node.awaitDeadLetter().cause())
        .contains("after 2 deliveries", "IndexOutOfBoundsException");
  }

  @Test
  void errorIsAFailureLikeAnyOther() {
    Node node = node(settings -> settings.maxDeliveries(2));
    AtomicInteger mails = new AtomicInteger();
    node.accounts.on(named("mail")).paid((account, number) -> mails.incrementAndGet());
    node.accounts
        .on()
        .paid(
            (account, number) -> {
              throw new NoClassDefFoundError("made up");
            });

    node.start().commit(emit -> emit.paid("a", 1));

    assertThat(node.awaitDeadLetter().cause()).contains("NoClassDefFoundError");
    assertThat(mails).hasValue(1);
  }

  @Test
  void finalFailureIsADeadLetterAtOnceThoughItIsWrappedAndComesSecond() {
    for (ErrorPolicy policy : List.of(ErrorPolicy.RETHROW, ErrorPolicy.REPORT)) {
      Node node = new Node(Bus.builder().errorPolicy(policy), settings -> settings);
      node.accounts.on().paid((account, number) -> Objects.checkIndex(number, 0));
      node.accounts
          .on(named("queued").executor(ForkJoinPool.commonPool()))
          .paid(
              (account, number) -> {
                throw new IllegalStateException(new FinalFailureException("no such account"));
              });

      node.start().commit(emit -> emit.paid("a", 1));

      DeadLetter letter = node.awaitDeadLetter();
      assertThat(letter.cause()).contains("failure is final", "no such account");
      assertThat(node.heard).as(policy.name()).hasSize(1);
      node.outbox.discard(letter);
      node.outbox.close();
    }
  }

  @Test
  void renamedListenerHearsTheEventAgain() {
    Node old = node(settings -> settings.maxDeliveries(1));
    old.accounts.on(named("mail")).paid((account, number) -> {});
    old.accounts.on(named("books")).paid((account, number) -> {});
    old.accounts.on(named("twin")).paid((account, number) -> {});
    old.accounts.on(named("twin")).paid((account, number) -> Objects.checkIndex(number, 0));
    old.start().commit(emit -> emit.paid("a", 1));
    DeadLetter letter = old.awaitDeadLetter();
    old.outbox.close();

    Node deployed = node();
    List<String> called = new CopyOnWriteArrayList<>();
    Stream.of("mail", "ledger", "twin")
        .forEach(
            name -> deployed.accounts.on(named(name)).paid((account, number) -> called.add(name)));
    deployed.start().outbox.retry(letter);

    deployed.awaitEmpty();
    assertThat(called).containsExactly("ledger", "twin");
  }

  @Test
  void deadLetterIsReportedAndHoldsItsKeyUntilItIsRetried() {
    Node node = node(settings -> settings.maxDeliveries(3));
    Subscription broken =
        node.accounts.on().paid((account, number) -> Objects.checkIndex(number, 1));
    node.start().commit(emit -> IntStream.range(0, 3).forEach(n -> emit.paid("a", n)));

    DeadLetter letter = node.awaitDeadLetter();
    node.commit(emit -> emit.paid("a", 3));
    node.commit(emit -> emit.noted("later"));
    Waiting.until(() -> node.outbox.backlog().size() == 2);
    assertThat(letter.event()).isEqualTo("account.paid");
    assertThat(letter.key()).contains("a");
    assertThat(letter.message()).contains("\"number\":1");
    assertThat(letter.storedAt()).isCloseTo(Instant.now(), within(5, ChronoUnit.MINUTES));
    assertThat(node.outbox.backlog().age()).isPositive().isLessThan(Duration.ofMinutes(5));
    assertThat(node.heard).doesNotContain("account.paid[a, 2]", "account.paid[a, 3]");
    Waiting.until(
        () ->
            node.errors.stream()
                .anyMatch(error -> error.getMessage().contains("It is a dead letter")));

    broken.close();
    node.heard.clear();
    assertThat(node.outbox.retry(letter)).isTrue();
    node.awaitEmpty();
    assertThat(node.heard)
        .containsExactly("account.paid[a, 1]", "account.paid[a, 2]", "account.paid[a, 3]");
    assertThat(node.outbox.retry(letter)).isFalse();
    assertThat(node.outbox.discard(letter)).isFalse();
  }

  @Test
  void unreadableRowsStopOnlyTheirOwnKeysUntilTheyAreDiscarded() {
    Node node = node();
    node.commit(emit -> IntStream.range(0, 50).forEach(n -> emit.paid("key " + n % 25, n)));
    node.commit(emit -> emit.paid("sound", 1));
    sql.run(
        "UPDATE belfry_outbox SET message = '{broken' WHERE id <= 23",
        "UPDATE belfry_outbox SET message = REPLACE(message, '\"number\"', '\"count\"') WHERE id = 24",
        "UPDATE belfry_outbox SET event_name = 'account.payed' WHERE id = 25");

    node.start().await("account.paid[sound, 1]");
    Waiting.until(() -> node.outbox.backlog().deadLetters() == 25);
    assertThat(node.heard).hasSize(1);
    assertThat(node.outbox.deadLetters())
        .hasSize(25)
        .allSatisfy(letter -> assertThat(letter.cause()).startsWith("cannot be read"));

    node.outbox.deadLetters().forEach(node.outbox::discard);
    node.awaitEmpty();
    assertThat(node.heard).hasSize(26);
  }

  @Test
  void finishedEventsAreKeptForAsLongAsIsAsked() {
    Node keeping = node(settings -> settings.keepFinished(Duration.ofDays(1))).start();
    keeping.commit(
        emit -> IntStream.range(0, 2500).forEach(n -> emit.paid(n < 1500 ? "a" : "key " + n, n)));
    keeping.awaitEmpty();
    keeping.outbox.close();
    assertThat(keeping.errors).isEmpty();
    assertThat(sql.rows("SELECT event_name, event_key FROM belfry_outbox_finished"))
        .hasSize(2500)
        .contains("account.paid a", "account.paid key 2499");

    node(settings -> settings.keepFinished(Duration.ofMillis(1))).start();

    Waiting.until(() -> sql.count("belfry_outbox_finished") == 0);
  }
}
