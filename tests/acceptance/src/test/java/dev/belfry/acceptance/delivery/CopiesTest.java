package dev.belfry.acceptance.delivery;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.belfry.events.Bus;
import dev.belfry.events.Copier;
import dev.belfry.events.Event;
import dev.belfry.events.ListenOptions;
import dev.belfry.testing.ManualExecutor;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.Stack;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.PriorityBlockingQueue;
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
  void wrappedCollectionFindsKeysAsItsOriginalDoes() {
    TreeMap<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    headers.put("Content-Type", "text/plain");

    assertThat(
            List.of(
                Collections.unmodifiableMap(headers),
                Collections.synchronizedMap(headers),
                Collections.checkedMap(headers, String.class, String.class),
                Collections.unmodifiableMap(Collections.synchronizedMap(headers))))
        .allSatisfy(
            map ->
                assertThat(((Map<?, ?>) copyOf(map, Copier.standard())).get("content-type"))
                    .isEqualTo("text/plain"));
    assertThat(
            List.of(
                Collections.unmodifiableSet(headers.keySet()),
                Collections.unmodifiableCollection(headers.keySet())))
        .allSatisfy(
            set ->
                assertThat(
                        ((Collection<?>) copyOf(set, Copier.standard())).contains("content-type"))
                    .isTrue());
  }

  @Test
  void wrapperWhoseWayToFindKeysCannotBeKeptIsRefused() {
    TreeMap<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    Map<String, String> foreign =
        new HashMap<>(Map.of("accept", "*/*")) {
          @Override
          public boolean containsKey(Object key) {
            return super.containsKey(key.toString().toLowerCase(Locale.ROOT));
          }
        };

    assertThat(
            List.<Object>of(
                Collections.unmodifiableMap(foreign),
                Collections.unmodifiableMap(headers.descendingMap()),
                Collections.unmodifiableMap(new IdentityHashMap<>()),
                Collections.newSetFromMap(new IdentityHashMap<>())))
        .allSatisfy(
            value ->
                assertThatIllegalArgumentException()
                    .isThrownBy(() -> copyOf(value, Copier.standard()))
                    .withMessageContaining("behaves as the collection that it wraps"));
  }

  @Test
  @SuppressWarnings("JdkObsolete")
  void stacksAndBlockingQueuesKeepTheirClassOrderAndBound() {
    for (Collection<Integer> original :
        List.<Collection<Integer>>of(
            new Stack<>(),
            new LinkedBlockingQueue<>(),
            new LinkedBlockingQueue<>(5),
            new LinkedBlockingDeque<>(),
            new LinkedTransferQueue<>(),
            new PriorityBlockingQueue<>(1, Comparator.reverseOrder()))) {
      original.addAll(List.of(1, 3, 2));

      Object copy = copyOf(original, Copier.standard());

      assertThat(copy)
          .isNotSameAs(original)
          .hasSameClassAs(original)
          .hasToString(original.toString());
      if (original instanceof BlockingQueue<?> queue) {
        assertThat(((BlockingQueue<?>) copy).remainingCapacity())
            .isEqualTo(queue.remainingCapacity());
      }
    }
    assertThat(copyOf(new DelayQueue<>(), Copier.standard())).isInstanceOf(DelayQueue.class);
  }

  @Test
  void propertiesKeepTheirDefaultsApartAndDoNotShareThem() {
    Properties defaults = new Properties();
    defaults.setProperty("port", "80");
    Properties original = new Properties(defaults);
    original.setProperty("port", "8080");

    Properties copy = (Properties) copyOf(original, Copier.standard());
    defaults.setProperty("port", "changed");

    assertThat(copy.remove("port")).isEqualTo("8080");
    assertThat(copy.getProperty("port")).isEqualTo("80");
  }

  @Test
  void mapInOrderOfAccessStaysSo() {
    Map<String, Integer> recent = new LinkedHashMap<>(4, 1, true);
    recent.put("a", 1);
    recent.put("b", 2);

    Map<?, ?> copy = (Map<?, ?>) copyOf(recent, Copier.standard());

    assertThat(copy.get("a")).isEqualTo(1);
    assertThat(copy).hasToString("{b=2, a=1}");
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
