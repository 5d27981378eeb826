package dev.belfry.nats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.Bus;
import dev.belfry.events.ErrorPolicy;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Subscription;
import dev.belfry.fixtures.Log;
import dev.belfry.fixtures.Waiting;
import dev.belfry.nats.WithWorkers_AccountsPayload.Paid;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A service hears an event once, and none is used up while its listener is away. */
class ReplicasTest extends WithWorkers {
  @RegisterExtension final Log log = new Log();
  private final List<Integer> heard = new CopyOnWriteArrayList<>();

  private Subscription listen(Bus bus) {
    return WithWorkers_AccountsEmitter.of(bus).on().paid((account, number) -> heard.add(number));
  }

  @ParameterizedTest
  @ValueSource(strings = {"one bridge", "two bridges", "no listener of its own"})
  void serviceHearsItsOwnEventOnceAndAnotherServiceHearsItToo(String sender) throws Exception {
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
    NatsBridge sending =
        sender.equals("two bridges")
            ? bridge(settings -> settings.jetStream(STREAM).send(first, "**"))
            : bridge(settings -> settings.jetStream(SHOP).share(first).receiveLater());
    if (sender.equals("two bridges")) {
      work(first, SHOP);
    }
    share(second, SHOP);
    work(other, STREAM.durable("other").replay());

    sending
        .confirm(() -> IntStream.range(0, 100).forEach(n -> first.emit().paid("k" + n, n)))
        .join();

    awaitSettled("shop");
    awaitSettled("other");
    assertThat(heard).hasSize(100).doesNotHaveDuplicates();
    assertThat(elsewhere).hasSize(100);
    assertThat(errors).isEmpty();
  }

  @Test
  void queueGroupHearsItsOwnEventOnce() throws Exception {
    var first = replica(Bus.builder());
    var second = replica(Bus.builder());
    var outsider = replica(Bus.builder());
    listen(first.bus());
    listen(second.bus());
    NatsBridge one = bridge(settings -> settings.queueGroup("shop").share(first));
    NatsBridge two = bridge(settings -> settings.queueGroup("shop").share(second));
    NatsBridge sending = bridge(settings -> settings.send(outsider, "**"));

    one.confirm(() -> IntStream.range(0, 50).forEach(n -> first.emit().paid("a", n))).join();
    sending.confirm(() -> outsider.emit().paid("a", 50)).join();
    Waiting.until(() -> heard.contains(50));
    one.close();
    two.close();

    assertThat(heard).hasSize(51).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void ownEventThatFailsIsTriedAgainForTheOwnServiceAlone(boolean queued) throws Exception {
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
    share(accounts, SHOP);
    work(other, STREAM.durable("other").replay());

    accounts.emit().paid("a", 7);

    Waiting.until(() -> attempts.size() == 3);
    awaitSettled("shop");
    awaitSettled("other");
    String id = accounts.history("**").get(0).id();
    assertThat(attempts).containsExactly(id + " 1", id + " 2", id + " 3");
    assertThat(accounts.history("**")).hasSize(1);
    assertThat(heard).containsExactly(7);
  }

  @Test
  void emitInATransactionIsLoggedAndNeverComesRoundToTheOwnService() throws Exception {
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
    NatsBridge bridge = share(accounts, SHOP);

    bridge.confirm(() -> List.of(1, 2).forEach(n -> accounts.emit().paid("a", n))).join();
    awaitSettled("shop");
    bridge.close();

    assertThat(admin().getStreamInfo("PARCELS").getStreamState().getMsgCount()).isEqualTo(2);
    assertThat(heard).isEmpty();
    assertThat(log.messages()).singleElement().asString().contains("rolls back", "outbox");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eventsAreHeldUntilTheListenerIsBack(boolean throughAView) throws Exception {
    var accounts = replica(Bus.builder());
    List<Integer> priced = new CopyOnWriteArrayList<>();
    accounts.on().priced(priced::add);
    if (throughAView) {
      accounts.on("account.paid", event -> {});
    }
    Bus bus = throughAView ? accounts.bus().view() : accounts.bus();
    Subscription first = listen(bus);
    work(accounts, SHOP.grace(Duration.ofHours(1)));
    (throughAView ? (AutoCloseable) bus : first).close();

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

    awaitSettled("shop");
    assertThat(heard).isEqualTo(IntStream.range(0, 50).boxed().toList());
    assertThat(errors).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void ownEventWaitsForAListenerThatIsAwayAndTheOthersHearItOnce(boolean inATransaction)
      throws Exception {
    List<Runnable> onCommit = new ArrayList<>();
    var accounts =
        replica(Bus.builder().transactions(action -> inATransaction && onCommit.add(action)));
    List<Integer> stayed = new CopyOnWriteArrayList<>();
    accounts.on().paid((account, number) -> stayed.add(number));
    Bus view = accounts.bus().view();
    listen(view);
    share(accounts, SHOP.grace(Duration.ofHours(1)));
    view.close();

    accounts.emit().paid("a", 1);
    onCommit.forEach(Runnable::run);
    listen(accounts.bus().view());

    Waiting.until(() -> !heard.isEmpty());
    awaitSettled("shop");
    assertThat(List.of(heard, stayed)).containsOnly(List.of(1));
  }

  @Test
  void passingOverIsReportedOnceAndOnlyForAnEventThatHadAListener() throws Exception {
    var accounts = replica(Bus.builder());
    Subscription only = listen(accounts.bus());
    work(accounts, SHOP.grace(Duration.ofMillis(50)));
    only.close();

    publish(
        emit -> {
          IntStream.range(0, 20).forEach(n -> emit.paid("a", n));
          emit.priced(1);
        });

    awaitSettled("shop");
    assertThat(errors).singleElement().asString().contains("'account.paid'", "grace time");
  }

  @Test
  void retryAndResentDeadLetterAreKeptOnceAndReplaceNoNewerStickyValue() throws Exception {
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
    NatsBridge bridge = work(accounts, SHOP.maxDeliveries(3));
    awaitSettled("shop");
    broken.clear();

    bridge.deadLetters().toList().forEach(bridge::resend);
    Waiting.until(() -> heard.size() == 2);

    assertThat(accounts.history("**")).map(event -> event.args().get(0)).containsExactly(1, 2);
    accounts.once(ListenOptions.defaults().replay()).priced(heard::add);
    assertThat(heard).containsExactly(2, 1, 2);
  }
}
