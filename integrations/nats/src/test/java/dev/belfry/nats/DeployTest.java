package dev.belfry.nats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.events.Emitter;
import dev.belfry.fixtures.Log;
import dev.belfry.fixtures.Waiting;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Several versions of a schema, or of an application, at once. */
class DeployTest extends WithBroker {
  private static final StreamOptions WORKERS = STREAM.durable("workers").replay();

  @RegisterExtension final Log log = new Log();
  private final Jobs_FirstEmitter first = Jobs_FirstEmitter.create();
  private final Jobs_GrownEmitter grown = Jobs_GrownEmitter.create();
  private final Jobs_ChangedEmitter changed = Jobs_ChangedEmitter.create();
  private final List<String> heard = new CopyOnWriteArrayList<>();

  private NatsBridge.Builder working(NatsBridge.Builder builder, Emitter<?> emitter) {
    emitter.on("**", event -> heard.add(event.toString()));
    return builder.jetStream(WORKERS).receive(emitter, "**");
  }

  private NatsBridge work(Emitter<?> emitter) throws Exception {
    return bridge(settings -> working(settings, emitter));
  }

  private NatsBridge sending(Emitter<?> emitter) throws Exception {
    return bridge(settings -> settings.jetStream(STREAM).send(emitter, "**"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void olderWorkerLeavesNewEventsToANewerOne(boolean olderStartsLast) throws Exception {
    for (Emitter<?> worker : olderStartsLast ? List.of(grown, first) : List.of(first, grown)) {
      work(worker);
    }
    Jobs_GrownEmitter sender = Jobs_GrownEmitter.create();

    sending(sender)
        .confirm(
            () -> {
              for (int n = 0; n < 100; n++) {
                sender.emit().paid(n, null, Optional.empty());
                sender.emit().refunded(n);
              }
            })
        .join();
    awaitSettled("workers");

    assertThat(heard).hasSize(200).doesNotHaveDuplicates();
  }

  @Test
  void olderWorkerLeavesANewMajorVersionToANewerOne() throws Exception {
    NatsBridge older = work(first);
    work(changed).close();
    Jobs_ChangedEmitter sender = Jobs_ChangedEmitter.create();

    sending(sender).confirm(() -> sender.emit().paid(1, "EUR")).join();
    Waiting.until(() -> consumer("workers").getRedelivered() > 0);
    work(Jobs_ChangedEmitter.create());
    awaitSettled("workers");

    assertThat(heard).containsExactly("job.paid[1, EUR]");
    assertThat(older.deadLetters()).isEmpty();
  }

  @Test
  void serviceThatNeverUpgradesPassesNewEventsOver() throws Exception {
    NatsBridge older = work(first);

    sending(grown)
        .confirm(
            () -> {
              grown.emit().refunded(1);
              grown.emit().paid(2, "extra", Optional.empty());
            })
        .join();
    awaitSettled("workers");

    assertThat(heard).containsExactly("job.paid[2]");
    assertThat(older.deadLetters()).isEmpty();
  }

  @Test
  void bridgesThatShareOtherEventsUnderOneNameAreRefusedUntilTheRevisionGoesUp() throws Exception {
    bridge(settings -> settings.jetStream(WORKERS).receive(grown, "job.paid"));

    assertThatExceptionOfType(BridgeException.class)
        .isThrownBy(() -> node().work(WORKERS))
        .withMessageContaining("durable name is taken");
    assertThatThrownBy(
            () -> bridge(settings -> settings.jetStream(WORKERS).receive(grown, "job.refunded")))
        .hasMessageContaining("revision(1)");

    Node added = node();
    added.start(
        settings ->
            settings
                .jetStream(WORKERS.revision(1))
                .receive(added.parcels, "**")
                .receive(Jobs_GrownEmitter.create(), "**"));
    store(20);
    awaitSettled("workers");
    assertThat(added.heard).hasSize(20);

    bridge(settings -> settings.jetStream(WORKERS.revision(2)).receive(grown, "**"));
    assertThatThrownBy(() -> node().work(WORKERS)).hasMessageContaining("revision(3)");
  }

  @Test
  void argumentThatAnOlderSenderLacksIsAbsent() throws Exception {
    work(grown);

    sending(first).confirm(() -> first.emit().paid(3)).join();
    awaitSettled("workers");

    assertThat(heard).containsExactly("job.paid[3, null, Optional.empty]");
  }

  @Test
  void olderMajorVersionIsADeadLetterUntilItIsAcceptedAndUpgraded() throws Exception {
    NatsBridge strict = work(Jobs_ChangedEmitter.create());
    sending(first).confirm(() -> first.emit().paid(3)).join();
    awaitSettled("workers");
    assertThat(strict.deadLetters()).singleElement().asString().contains("major version");
    strict.close();

    NatsBridge upgrading =
        bridge(
            settings ->
                working(settings, changed)
                    .accept(changed, "^1", data -> data.rename("euros", "cents"))
                    .accept(
                        changed,
                        "<2",
                        data ->
                            data.set("cents", 100 * data.get("cents", Long.class))
                                .set("currency", "EUR")));
    upgrading.deadLetters().forEach(upgrading::resend);
    awaitSettled("workers");

    assertThat(heard).containsExactly("job.paid[300, EUR]");
  }

  @Test
  void removedEventAndUpgradeThatThrowsAnErrorMakeDeadLetters() throws Exception {
    NatsBridge bridge =
        bridge(
            settings ->
                working(settings, changed)
                    .accept(changed, "1.0.0", data -> assertThat(data.event()).isEmpty()));

    sending(first).confirm(() -> first.emit().paid(1)).join();
    sending(grown).confirm(() -> grown.emit().refunded(1)).join();
    awaitSettled("workers");

    assertThat(bridge.deadLetters())
        .map(DeadLetter::subject)
        .containsExactly("belfry.job.paid", "belfry.job.refunded");
  }

  @Test
  void belowOneAnotherMinorVersionIsTakenInAndLoggedOnce() throws Exception {
    Jobs_DraftEmitter draft = Jobs_DraftEmitter.create();
    work(Jobs_LaterDraftEmitter.create());

    sending(draft).confirm(() -> IntStream.range(0, 3).forEach(draft.emit()::paid)).join();
    awaitSettled("workers");

    assertThat(heard).hasSize(3);
    assertThat(log.messages()).filteredOn(line -> line.contains("0.1.0")).hasSize(1);
  }
}
