package dev.belfry.acceptance.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.Bus;
import dev.belfry.events.ListenOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The listeners of one bus that wait for commits. Each comes and goes with a view, and asks for a
 * replay.
 */
final class Waiters {
  private static final class Waiter {
    final List<Integer> heard = new CopyOnWriteArrayList<>();

    /** All that was emitted before it went, since it has a replay. */
    final Set<Integer> owed = new HashSet<>();

    Bus view;
  }

  private final NotesEmitter notes;
  private final Ledger ledger;
  private final List<Waiter> all = new ArrayList<>();
  private final List<Integer> emitted = new ArrayList<>();
  private final Set<Integer> committed = ConcurrentHashMap.newKeySet();
  private final AtomicInteger dropped = new AtomicInteger();

  Waiters(Bus bus, Ledger ledger) {
    this.notes = NotesEmitter.of(bus);
    this.ledger = ledger;
  }

  void emit(int number) {
    emitted.add(number);
    notes.emit().noted(number);
  }

  void commits(int number) {
    committed.add(number);
  }

  void dropped() {
    dropped.incrementAndGet();
  }

  void come() {
    Waiter waiter = new Waiter();
    waiter.view = notes.bus().view();
    all.add(waiter);
    NotesEmitter.of(waiter.view)
        .on(ListenOptions.defaults().afterCommit().replay())
        .noted(
            number -> {
              if (!committed.contains(number) || waiter.heard.contains(number)) {
                ledger.fault("Rule 1: note " + number + " was heard before its commit, or twice");
              }
              waiter.heard.add(number);
            });
  }

  void go() {
    all.stream().filter(waiter -> waiter.view != null).findFirst().ifPresent(this::close);
  }

  private void close(Waiter waiter) {
    waiter.view.close();
    waiter.view = null;
    waiter.owed.addAll(emitted);
  }

  /** For when no transaction is open. */
  void check() {
    all.stream().filter(waiter -> waiter.view != null).forEach(this::close);
    assertThat(notes.bus().awaitIdle(Duration.ofSeconds(30))).isTrue();
    long missed =
        all.stream()
            .flatMap(
                waiter ->
                    waiter.owed.stream()
                        .filter(
                            number -> committed.contains(number) && !waiter.heard.contains(number)))
            .count();
    if (missed != dropped.get()) {
      ledger.fault("Rule 1: " + missed + " commits were missed, and " + dropped + " reported");
    }
  }
}
