package dev.belfry.acceptance.ending;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.acceptance.Plugins;
import dev.belfry.events.Bus;
import dev.belfry.events.Channels;
import dev.belfry.events.ErrorPolicy;
import dev.belfry.events.Event;
import dev.belfry.events.EventDroppedException;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Overflow;
import dev.belfry.events.Scope;
import dev.belfry.events.Subscription;
import dev.belfry.fixtures.Waiting;
import dev.belfry.plugins.PluginHost;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** One random system of channels, views, plugins and listeners, and the ways in which it ends. */
final class Scenario {
  private static final int SENDERS = 2;
  private static final int EVENTS_EACH = 60;
  private static final long NEVER = Long.MAX_VALUE;

  private final Random random;

  /** In a gentle scenario there is time for everything, and so nothing may be dropped. */
  private final boolean gentle;

  private final AtomicLong clock = new AtomicLong();
  private final Channels channels;
  private final List<Line> lines = new ArrayList<>();
  private final List<Runnable> endings = new ArrayList<>();
  private final List<ExecutorService> pools = new ArrayList<>();

  private record Sent(int number, long acceptedAt, CompletableFuture<Void> future) {}

  /** Something that ends on the user's behalf. What is accepted before that is owed. */
  private final class Owner {
    volatile long endingAt = NEVER;

    void ending() {
      endingAt = Math.min(endingAt, clock.incrementAndGet());
    }
  }

  private static final class Listener {
    final List<Integer> heard = Collections.synchronizedList(new ArrayList<>());
    final List<Owner> owners = new ArrayList<>();
    volatile boolean closedByUser;
    Feed feed;
    boolean slow;

    void hear(int number) {
      heard.add(number);
      LockSupport.parkNanos(slow ? 50_000 : 0);
    }

    boolean isOwed(Sent sent) {
      return !closedByUser && owners.stream().allMatch(owner -> sent.acceptedAt < owner.endingAt);
    }
  }

  /** One channel, and all that was seen of it. */
  private static final class Line {
    TaskEventsEmitter tasks;
    final List<Listener> listeners = new ArrayList<>();
    final List<Sent> accepted = new CopyOnWriteArrayList<>();
    final Set<Throwable> reported = ConcurrentHashMap.newKeySet();
    final List<Event<?>> returned = new CopyOnWriteArrayList<>();
    final AtomicInteger refused = new AtomicInteger();
  }

  Scenario(int seed) {
    random = new Random(seed * 7919L);
    gentle = random.nextInt(3) == 0;
    Bus.Builder settings =
        Bus.builder()
            .queue(pick(2, 16, 8192), gentle ? Overflow.BLOCK : pick(Overflow.values()))
            .errorPolicy(pick(ErrorPolicy.RETHROW, ErrorPolicy.REPORT))
            .history(pick(0, 5))
            .statistics()
            .closeTimeout(limit());
    if (random.nextBoolean()) {
      settings.executor(pool(4));
    }
    channels = Channels.create(settings);
    for (int i = pick(1, 2); i > 0; i--) {
      lines.add(line("line" + i));
    }
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private Duration limit() {
    return gentle ? WithGate.LONG : Duration.ofNanos(pick(0, 200_000, 3_000_000));
  }

  private ExecutorService pool(int threads) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    pools.add(pool);
    if (!gentle && random.nextInt(4) == 0) {
      endings.add(pick(pool::shutdownNow, pool::shutdown));
    }
    return pool;
  }

  private Line line(String name) {
    Line line = new Line();
    Bus bus = channels.channel(name);
    line.tasks = TaskEventsEmitter.of(bus);
    bus.onError(failure -> line.reported.add(failure.cause()));
    listen(line, bus, List.of());
    for (int i = random.nextInt(3); i > 0; i--) {
      Owner outer = new Owner();
      Bus view = closable(line, bus.view(), outer);
      listen(line, view, List.of(outer));
      Owner inner = new Owner();
      listen(line, closable(line, view.view(), inner), List.of(outer, inner));
    }
    plugins(line, bus);
    if (random.nextInt(3) == 0) {
      Duration limit = limit();
      endings.add(pick(() -> line.returned.addAll(bus.close(limit)), () -> channels.remove(name)));
    }
    return line;
  }

  private Bus closable(Line line, Bus view, Owner owner) {
    Duration limit = limit();
    endings.add(
        () -> {
          owner.ending();
          line.returned.addAll(view.close(limit));
        });
    return view;
  }

  private void plugins(Line line, Bus bus) {
    PluginHost host = PluginHost.builder("host", "1.0.0").bus(bus).build();
    Owner whole = new Owner();
    for (int i = random.nextInt(3); i > 0; i--) {
      Owner owner = new Owner();
      String name = "plugin" + i;
      host.install(
          Plugins.of(
              name,
              context -> {
                listen(line, context.bus(), List.of(whole, owner));
                Listener owned = listener(line, List.of(whole, owner));
                context.own(line.tasks.on(options()).done(owned::hear));
              }));
      endings.add(
          () -> {
            owner.ending();
            if (host.has(name)) {
              host.remove(name);
            }
          });
    }
    endings.add(
        () -> {
          whole.ending();
          host.close();
        });
  }

  private Listener listener(Line line, List<Owner> owners) {
    Listener listener = new Listener();
    listener.owners.addAll(owners);
    listener.slow = random.nextInt(4) == 0;
    line.listeners.add(listener);
    return listener;
  }

  private ListenOptions options() {
    ListenOptions options = ListenOptions.defaults().order(random.nextInt(3));
    return random.nextBoolean() ? options : options.executor(pool(1));
  }

  private void listen(Line line, Bus through, List<Owner> owners) {
    TaskEventsEmitter tasks = TaskEventsEmitter.of(through);
    for (int i = random.nextInt(3); i > 0; i--) {
      Listener listener = listener(line, owners);
      Runnable close;
      if (random.nextInt(3) == 0) {
        listener.feed = new Feed(gentle ? NEVER : pick(NEVER, 10L), listener::hear);
        tasks.publisher("task.done").subscribe(listener.feed);
        close = listener.feed.subscription.join()::cancel;
      } else {
        TaskEventsEmitter.DoneListener typed = listener::hear;
        Subscription subscription = tasks.on(options()).done(typed);
        close =
            pick(subscription::close, Scope.create(subscription)::close, () -> through.off(typed));
      }
      if (random.nextInt(4) == 0) {
        endings.add(
            () -> {
              listener.closedByUser = true;
              close.run();
            });
      }
    }
  }

  /** Plays the scenario, checks it, and returns how many deliveries were dropped. */
  long play() {
    Collections.shuffle(endings, random);
    List<Runnable> chosen = new ArrayList<>(endings.subList(0, random.nextInt(endings.size() + 1)));
    chosen.add(channels::close);
    long[] pauses = random.longs(chosen.size(), 0, 1_500_000).toArray();
    boolean interrupted = !gentle && random.nextInt(4) == 0;
    Waiting.together(
        SENDERS + 1,
        thread -> {
          if (thread < SENDERS) {
            send(thread);
            return;
          }
          for (int i = 0; i < chosen.size(); i++) {
            LockSupport.parkNanos(pauses[i]);
            if (interrupted) {
              Thread.currentThread().interrupt();
            }
            chosen.get(i).run();
            assertThat(Thread.interrupted()).isEqualTo(interrupted);
          }
        });
    try {
      lines.forEach(this::check);
    } finally {
      pools.forEach(ExecutorService::shutdownNow);
    }
    return lines.stream().mapToLong(line -> line.tasks.bus().droppedCount()).sum();
  }

  private void send(int sender) {
    for (int i = 0; i < EVENTS_EACH; i++) {
      int number = i * SENDERS + sender;
      for (Line line : lines) {
        try {
          CompletableFuture<Void> future = line.tasks.emitAsync().done(number);
          line.accepted.add(new Sent(number, clock.incrementAndGet(), future));
        } catch (EventDroppedException full) {
          line.refused.incrementAndGet();
        } catch (IllegalStateException closed) {
          assertThat(closed).hasMessageContaining("is closed");
        }
      }
      LockSupport.parkNanos(i % 4 == 0 ? 20_000 : 0);
    }
  }

  private void check(Line line) {
    Bus bus = line.tasks.bus();
    Waiting.until(() -> line.accepted.stream().allMatch(sent -> sent.future.isDone()));
    Waiting.until(() -> bus.awaitIdle(Duration.ZERO));
    Waiting.until(() -> line.reported.size() + line.refused.get() >= bus.droppedCount());
    assertThat(line.reported.size() + line.refused.get())
        .as("reports and refusals")
        .isEqualTo(bus.droppedCount());
    assertThat(line.reported).allMatch(EventDroppedException.class::isInstance);
    assertThat(bus.statistics().get("task.done").queued()).isZero();

    long unheard = 0;
    List<Integer> failed = new ArrayList<>();
    for (Sent sent : line.accepted) {
      List<Listener> missed =
          line.listeners.stream()
              .filter(listener -> !listener.heard.contains(sent.number))
              .toList();
      Throwable failure = sent.future.handle((value, thrown) -> thrown).join();
      if (failure == null) {
        assertThat(missed)
            .as("listeners that missed %d in silence", sent.number)
            .noneMatch(listener -> listener.isOwed(sent));
      } else {
        failed.add(sent.number);
        assertThat(line.reported).contains(failure);
        assertThat(!missed.isEmpty() || line.listeners.isEmpty())
            .as("%d was dropped, so some listener missed it", sent.number)
            .isTrue();
      }
      unheard += Math.max(missed.size(), line.listeners.isEmpty() ? 1 : 0);
    }
    assertThat((long) line.reported.size()).as("drops").isBetween((long) failed.size(), unheard);
    line.returned.forEach(event -> assertThat(failed).contains((Integer) event.args().get(0)));
    if (gentle) {
      // Only an emit that overlaps the close itself can be too late.
      assertThat(failed).hasSizeLessThanOrEqualTo(SENDERS);
    }
    line.listeners.forEach(listener -> check(listener, line));
  }

  private static void check(Listener listener, Line line) {
    List<Integer> heard = List.copyOf(listener.heard);
    assertThat(heard)
        .doesNotHaveDuplicates()
        .isSubsetOf(line.accepted.stream().map(Sent::number).toList());
    for (int sender = 0; sender < SENDERS; sender++) {
      int from = sender;
      assertThat(heard.stream().filter(number -> number % SENDERS == from)).isSorted();
    }
    if (listener.feed != null && !listener.closedByUser) {
      Waiting.until(listener.feed.end::isDone);
    }
  }
}
