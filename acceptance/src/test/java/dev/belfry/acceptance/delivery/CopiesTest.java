package dev.belfry.acceptance.delivery;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.belfry.acceptance.ManualExecutor;
import dev.belfry.events.Bus;
import dev.belfry.events.Copier;
import dev.belfry.events.Event;
import dev.belfry.events.ListenOptions;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CopiesTest {
  private record Price(int cents) {}

  private final List<Object> heard = new ArrayList<>();

  private Object copyOf(Object value, Copier copier) {
    JobEventsEmitter jobs = JobEventsEmitter.of(Bus.builder().copies().copier(copier).build());
    jobs.on().carried(heard::add);
    jobs.emit().carried(value);
    return heard.get(heard.size() - 1);
  }

  @Test
  void eachListenerAndTheHistoryGetTheArgumentsAsTheyWereEmitted() {
    ManualExecutor executor = new ManualExecutor();
    JobEventsEmitter jobs =
        JobEventsEmitter.of(Bus.builder().copies().history(1).executor(executor).build());
    JobEventsEmitter.CarriedListener spoiler = value -> heard.add(((int[]) value)[0]++);
    jobs.on().carried(spoiler);
    jobs.on().carried(spoiler);
    int[] value = {1};

    jobs.emitAsync().carried(value);
    value[0] = 50;
    executor.runAll();
    spoiler.carried(jobs.history("**").get(0).args().get(0));
    jobs.on(ListenOptions.defaults().replay()).carried(spoiler);

    assertThat(heard).containsExactly(1, 1, 1, 1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anEmitCanOverrideItsBus(boolean busCopies) {
    JobEventsEmitter jobs =
        JobEventsEmitter.of((busCopies ? Bus.builder().copies() : Bus.builder()).build());
    int[] value = {1};
    jobs.on().carried(given -> heard.add(given != value));

    jobs.withCopies(true).emit().carried(value);
    jobs.withCopies(false).collect().carried(value);
    jobs.bus().withCopies(true).emit("job.carried", (Object) value);
    jobs.emit().carried(value);

    assertThat(heard).containsExactly(true, false, true, busCopies);
  }

  @Test
  void stopWorksOnACopy() {
    JobEventsEmitter jobs = JobEventsEmitter.of(Bus.builder().copies().build());
    jobs.on("job.ran", Event::stop);
    jobs.on().ran(heard::add);
    jobs.emit().ran(1);
    assertThat(heard).isEmpty();
  }

  @Test
  void immutableValuesPassAsTheyAre() {
    assertThat(
            List.of(
                "a",
                1000L,
                BigDecimal.TEN,
                Instant.EPOCH,
                ZoneId.of("Europe/Paris"),
                UUID.randomUUID(),
                SECONDS,
                Path.of("a")))
        .allSatisfy(value -> assertThat(copyOf(value, Copier.standard())).isSameAs(value));
  }

  @Test
  void containersAreCopiedDeeplyAndKeepTheirKind() {
    List<String> inner = new ArrayList<>(List.of("a"));
    TreeMap<String, Object> sorted = new TreeMap<>(Comparator.reverseOrder());
    sorted.putAll(
        Map.of(
            "a",
            Optional.of(inner),
            "b",
            List.of(inner),
            "c",
            EnumSet.of(SECONDS),
            "d",
            Set.of(1)));

    TreeMap<?, ?> copy =
        (TreeMap<?, ?>) ((Object[]) copyOf(new Object[] {sorted}, Copier.standard()))[0];
    inner.clear();

    assertThat(copy).hasToString("{d=[1], c=[SECONDS], b=[[a]], a=Optional[[a]]}");
    assertThat(copy.get("c")).isInstanceOf(EnumSet.class);
    assertThat((List<?>) copy.get("b")).isUnmodifiable();
  }

  @Test
  void cycleIsCopiedAsACycle() {
    List<Object> ring = new ArrayList<>();
    ring.add(ring);
    List<?> copy = (List<?>) copyOf(ring, Copier.standard());
    assertThat(copy.get(0) == copy && copy != ring).isTrue();
  }

  @Test
  void usersTypeNeedsAWayToBeCopied() {
    Price price = new Price(1);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> copyOf(List.of(price), Copier.standard()))
        .withMessageContainingAll("'value'", "'job.carried'", "Price", "Copier");
    assertThat(heard).isEmpty();
    assertThat(copyOf(price, Copier.standard().immutable(Record.class))).isSameAs(price);
    assertThat(copyOf(price, Copier.standard().with(Price.class, old -> new Price(old.cents))))
        .isEqualTo(price)
        .isNotSameAs(price);
  }
}
