package dev.belfry.benchmarks.events;

import com.google.common.eventbus.AllowConcurrentEvents;
import com.google.common.eventbus.AsyncEventBus;
import com.google.common.eventbus.Subscribe;
import com.lmax.disruptor.BlockingWaitStrategy;
import com.lmax.disruptor.RingBuffer;
import com.lmax.disruptor.WaitStrategy;
import com.lmax.disruptor.YieldingWaitStrategy;
import com.lmax.disruptor.dsl.Disruptor;
import com.lmax.disruptor.dsl.ProducerType;
import com.lmax.disruptor.util.DaemonThreadFactory;
import dev.belfry.events.Bus;
import dev.belfry.events.Overflow;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A queue to one listener on one other thread, from Belfry or from a peer. */
final class Queued implements AutoCloseable {
  private static final int CAPACITY = 8192;

  private final Consumer<Tick> add;
  private final Runnable stop;

  private Queued(Consumer<Tick> add, Runnable stop) {
    this.add = add;
    this.stop = stop;
  }

  /** A place in the Disruptor's ring. */
  private static final class Cell {
    @Nullable Tick tick;
  }

  /** What Guava's bus subscribes. */
  private record Annotated(Consumer<Tick> listener) {
    @Subscribe
    @AllowConcurrentEvents
    @SuppressWarnings("UnusedMethod") // Guava finds it.
    void tick(Tick tick) {
      listener.accept(tick);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The listener shows that they all complete.
  static Queued of(String kind, Consumer<Tick> listener) {
    if (kind.startsWith("disruptor")) {
      return disruptor(
          kind.endsWith("Yielding") ? new YieldingWaitStrategy() : new BlockingWaitStrategy(),
          listener);
    }
    ExecutorService thread = Executors.newSingleThreadExecutor();
    if (kind.equals("guava")) {
      AsyncEventBus guava = new AsyncEventBus(thread);
      guava.register(new Annotated(listener));
      return new Queued(guava::post, thread::shutdown);
    }
    TicksEmitter belfry =
        TicksEmitter.of(Bus.builder().executor(thread).queue(CAPACITY, Overflow.BLOCK).build());
    belfry.on().tick(listener::accept);
    return new Queued(tick -> belfry.emitAsync().tick(tick), thread::shutdown);
  }

  /** For many producers, since any thread may emit on a bus. */
  private static Queued disruptor(WaitStrategy wait, Consumer<Tick> listener) {
    Disruptor<Cell> disruptor =
        new Disruptor<>(
            Cell::new, CAPACITY, DaemonThreadFactory.INSTANCE, ProducerType.MULTI, wait);
    disruptor.handleEventsWith(
        (cell, sequence, last) -> listener.accept(Objects.requireNonNull(cell.tick)));
    RingBuffer<Cell> ring = disruptor.start();
    return new Queued(
        tick -> ring.publishEvent((cell, sequence, value) -> cell.tick = value, tick),
        disruptor::shutdown);
  }

  void add(Tick tick) {
    add.accept(tick);
  }

  @Override
  public void close() {
    stop.run();
  }
}
