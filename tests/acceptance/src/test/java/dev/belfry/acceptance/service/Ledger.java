package dev.belfry.acceptance.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.Event;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;

/**
 * What has been emitted and heard, written down apart from Belfry. It also makes listeners fail.
 */
final class Ledger {
  static final List<String> SERVICES = List.of("shop", "billing");
  static final List<String> ROLES = List.of("audit", "plugin", "view");

  private record Hearing(String service, String role, int number) {}

  private final long seed;
  private final Duration ackWait;
  private final Map<Integer, Long> committedAt = new HashMap<>();
  private final Set<Integer> committed = new TreeSet<>();
  private final Map<Hearing, Integer> calls = new HashMap<>();
  private final Map<Hearing, Integer> finished = new HashMap<>();
  private final Set<String> failed = new HashSet<>();
  private final Map<String, Integer> lastOfKey = new HashMap<>();
  private final Set<String> runningKeys = new HashSet<>();
  private final List<String> faults = new ArrayList<>();

  Ledger(long seed, Duration ackWait) {
    this.ackWait = ackWait;
    this.seed = seed;
  }

  static int numberOf(Event<?> event) {
    return (Integer) event.args().get(event.args().size() - 1);
  }

  synchronized void commits(int number) {
    committed.add(number);
    committedAt.put(number, System.nanoTime());
  }

  synchronized void fault(String what) {
    faults.add(what);
  }

  /** What each listener of a durable event does. */
  void hear(String service, String role, Event<?> event) {
    Hearing hearing = new Hearing(service, role, numberOf(event));
    if (isRepeatedAfterATimeout(hearing)) {
      return;
    }
    String key = event.args().size() > 1 ? service + " " + role + " " + event.args().get(0) : null;
    Random random = new Random(seed * 31 + hearing.hashCode());
    random.nextLong();
    int call = begin(hearing, key);
    LockSupport.parkNanos(random.nextInt(1_500_000));
    boolean fails = random.nextInt(key == null ? 4 : 25) == 0 && call <= 1 + random.nextInt(2);
    end(hearing, key, fails);
    if (fails) {
      throw new Planned();
    }
  }

  /** Once the broker has waited in vain for an event, it is promised only at least once. */
  private synchronized boolean isRepeatedAfterATimeout(Hearing hearing) {
    return finished.containsKey(hearing)
        && System.nanoTime() - committedAt.getOrDefault(hearing.number, System.nanoTime())
            > ackWait.toNanos();
  }

  /** A failure that the ledger has asked for. */
  static final class Planned extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private synchronized int begin(Hearing hearing, String key) {
    if (!committed.contains(hearing.number)) {
      fault("Rule 1: a rollback was heard: " + hearing);
    }
    if (key != null && !runningKeys.add(key)) {
      fault("Rule 5: two events of a key at once: " + hearing);
    }
    if (key != null && lastOfKey.merge(key, hearing.number, Math::max) > hearing.number) {
      fault("Rule 5: heard after a later event of its key: " + hearing);
    }
    return calls.merge(hearing, 1, Integer::sum);
  }

  private synchronized void end(Hearing hearing, String key, boolean fails) {
    runningKeys.remove(key);
    if (fails) {
      failed.add(hearing.service + " " + hearing.number);
    } else {
      finished.merge(hearing, 1, Integer::sum);
    }
  }

  synchronized boolean hasReachedEachService(int number) {
    return SERVICES.stream()
        .allMatch(service -> calls.containsKey(new Hearing(service, "audit", number)));
  }

  /** For when nothing is left to deliver. */
  synchronized void check() {
    for (int number : committed) {
      for (String service : SERVICES) {
        for (String role : ROLES) {
          Hearing hearing = new Hearing(service, role, number);
          int times = finished.getOrDefault(hearing, 0);
          if (times == 0) {
            fault("Rule 2: never heard: " + hearing);
          } else if (times > 1 && !failed.contains(service + " " + number)) {
            fault("Rule 3: heard " + times + " times, though nothing failed: " + hearing);
          }
        }
      }
    }
    assertThat(committed).isNotEmpty();
    assertThat(faults).as("seed " + seed).isEmpty();
  }
}
