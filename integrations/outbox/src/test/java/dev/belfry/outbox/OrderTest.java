package dev.belfry.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.fixtures.Waiting;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Instances share the events, one key at a time. */
class OrderTest extends Contract {
  @Test
  void eachKeyIsHeardInOrderAndOneAtATimeAcrossInstancesAndRetries() {
    Map<String, List<Integer>> heard = new ConcurrentHashMap<>();
    Set<String> busy = ConcurrentHashMap.newKeySet();
    Set<String> failed = ConcurrentHashMap.newKeySet();
    List<String> overlaps = new CopyOnWriteArrayList<>();
    List<Node> nodes =
        Stream.generate(() -> node(settings -> settings.threads(3))).limit(3).toList();
    for (Node node : nodes) {
      node.accounts
          .on()
          .paid(
              (account, number) -> {
                if (!busy.add(account)) {
                  overlaps.add(account);
                }
                LockSupport.parkNanos(200_000);
                boolean fails = number % 7 == 0 && failed.add(account + number);
                if (!fails) {
                  heard.computeIfAbsent(account, first -> new CopyOnWriteArrayList<>()).add(number);
                }
                busy.remove(account);
                if (fails) {
                  throw new IllegalStateException("not yet");
                }
              });
      node.start();
    }

    Waiting.together(
        3,
        writer -> {
          for (int round = 0; round < 30; round++) {
            int number = round;
            nodes
                .get(writer)
                .commit(
                    emit ->
                        IntStream.range(0, 8)
                            .forEach(key -> emit.paid(writer + "-" + key + "/", number)));
          }
        });

    nodes.get(0).awaitEmpty();
    assertThat(heard)
        .hasSize(24)
        .allSatisfy(
            (account, numbers) ->
                assertThat(numbers).isEqualTo(IntStream.range(0, 30).boxed().toList()));
    assertThat(overlaps).isEmpty();
    assertThat(nodes)
        .allSatisfy(node -> assertThat(node.errors).noneMatch(OutboxException.class::isInstance));
  }

  @Test
  void slowOrFailingKeyHoldsUpOnlyItself() {
    Node node = node(settings -> settings.maxDeliveries(1_000_000));
    CountDownLatch mended = new CountDownLatch(1);
    node.accounts
        .on()
        .paid(
            (account, number) -> {
              if (account.equals("slow")) {
                Waiting.await(mended);
              } else if (account.equals("failing") && mended.getCount() > 0) {
                throw new IllegalStateException("down");
              }
            });
    node.commit(
        emit ->
            IntStream.range(0, 1200).forEach(n -> emit.paid(n % 2 == 0 ? "slow" : "failing", n)));
    node.start().await("account.paid[slow, 0]");

    node.commit(emit -> emit.paid("other", 1));

    node.await("account.paid[other, 1]");
    assertThat(node.heard)
        .isSubsetOf("account.paid[slow, 0]", "account.paid[failing, 1]", "account.paid[other, 1]");
    mended.countDown();
    node.awaitEmpty();
  }

  @Test
  void keyIsSharedBetweenEventsAndMayBeARecordOrPartOfOne() {
    Node node = node(settings -> settings.maxDeliveries(1));
    node.accounts.on().paid((account, number) -> Objects.checkIndex(number, 0));
    node.accounts.on().audited((branch, number) -> Objects.checkIndex(number, 2));
    UUID bank = new UUID(1, 2);
    node.commit(
        emit -> {
          emit.paid("a", 1);
          emit.refunded(new AccountEvents.Refund("a", 1));
          emit.refunded(new AccountEvents.Refund("b", 1));
          emit.audited(new AccountEvents.Branch(bank, 1), 2);
          emit.audited(new AccountEvents.Branch(bank, 1), 1);
          emit.audited(new AccountEvents.Branch(bank, 2), 0);
          emit.refunded(null);
        });

    node.start();

    Waiting.until(
        () -> node.outbox.backlog().deadLetters() == 2 && node.outbox.backlog().size() == 2);
    assertThat(node.heard)
        .hasSize(5)
        .doesNotContain("account.refunded[Refund[account=a, cents=1]]")
        .noneMatch(event -> event.endsWith("number=1], 1]"));
  }

  @Test
  void overlappingTransactionsOfOneKeyDoNotWaitForEachOther() throws SQLException {
    Node node = node().start();
    try (Connection first = sql.begin()) {
      node.outbox.within(first, () -> node.accounts.emit().paid("a", 1));
      node.commit(emit -> emit.paid("a", 2));
      node.await("account.paid[a, 2]");
      first.commit();
    }

    node.awaitEmpty();
    assertThat(node.heard).containsExactly("account.paid[a, 2]", "account.paid[a, 1]");
  }

  @Test
  void eventsWithNoKeySpreadOverThreadsAndInstances() {
    CountDownLatch all = new CountDownLatch(4);
    List<Node> nodes =
        Stream.generate(() -> node(settings -> settings.threads(2))).limit(2).toList();
    nodes.get(0).commit(emit -> IntStream.range(0, 4).forEach(n -> emit.noted("same")));
    for (Node node : nodes) {
      node.accounts
          .on()
          .noted(
              text -> {
                all.countDown();
                Waiting.await(all);
              });
      node.start();
    }

    nodes.get(0).awaitEmpty();
    assertThat(nodes).allSatisfy(node -> assertThat(node.heard).hasSize(2));
  }

  @Test
  void livingWorkerKeepsAnEventForLongerThanItsLease() {
    CountDownLatch done = new CountDownLatch(1);
    Node slow = node(settings -> settings.lease(Duration.ofSeconds(2)));
    slow.accounts.on().paid((account, number) -> Waiting.await(done));
    slow.start().commit(emit -> emit.paid("a", 1));
    slow.await("account.paid[a, 1]");
    String end = sql.rows("SELECT due_at FROM belfry_outbox_lanes").get(0);
    Node other = node().start();

    Waiting.until(() -> sql.count("belfry_outbox_lanes WHERE due_at > 2100 + " + end) == 1);

    done.countDown();
    slow.awaitEmpty();
    assertThat(other.heard).isEmpty();
    assertThat(slow.heard).hasSize(1);
  }
}
