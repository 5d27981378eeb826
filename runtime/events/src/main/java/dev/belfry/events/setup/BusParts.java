package dev.belfry.events.setup;

import dev.belfry.events.queue.QueueGroup;
import dev.belfry.events.report.BusReporter;
import dev.belfry.events.watch.WatchedQueues;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The parts of a bus that know nothing of its listeners. Each is made on first use. */
public final class BusParts {
  private final BusSettings settings;
  private volatile @Nullable BusReporter reporter;
  private volatile @Nullable QueueGroup queues;

  /** Guarded by this. */
  private @Nullable Ids ids;

  private static final class Ids {
    final String bus = UUID.randomUUID().toString();
    long events;
  }

  public BusParts(BusSettings settings) {
    this.settings = settings;
  }

  public BusSettings settings() {
    return settings;
  }

  public BusReporter reporter() {
    BusReporter known = reporter;
    return known != null ? known : makeReporter();
  }

  /** Returns the reporter if there is one yet. Until then the bus has no hooks. */
  public @Nullable BusReporter reporterIfMade() {
    return reporter;
  }

  private synchronized BusReporter makeReporter() {
    if (reporter == null) {
      reporter =
          new BusReporter(
              settings.errorPolicy(),
              settings.statistics() ? settings.clock() : null,
              settings.maxNesting());
    }
    return reporter;
  }

  public QueueGroup queues() {
    QueueGroup known = queues;
    return known != null ? known : makeQueues();
  }

  private synchronized QueueGroup makeQueues() {
    if (queues == null) {
      queues =
          new WatchedQueues(
                  settings.name(),
                  settings.queueLimit(),
                  settings.executor(),
                  settings.closeTimeout())
              .group();
    }
    return queues;
  }

  /** Returns a random name that stands for the bus. */
  public synchronized String identity() {
    return ids().bus;
  }

  public synchronized String nextEventId() {
    return ids().bus + "-" + ++ids().events;
  }

  private Ids ids() {
    if (ids == null) {
      ids = new Ids();
    }
    return ids;
  }
}
