package dev.belfry.benchmarks.events;

import dev.belfry.benchmarks.Standard;
import java.util.ArrayList;
import java.util.List;
import net.engio.mbassy.bus.SyncMessageBus;
import net.engio.mbassy.bus.config.BusConfiguration;
import net.engio.mbassy.bus.config.Feature;
import net.engio.mbassy.bus.error.IPublicationErrorHandler;
import net.lenni0451.lambdaevents.LambdaManager;
import net.lenni0451.lambdaevents.generator.LambdaMetaFactoryGenerator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.springframework.context.event.SimpleApplicationEventMulticaster;
import org.springframework.core.ResolvableType;

/** One event to 1 and to 10 listeners of one class. */
public class OneClassBenchmark extends Standard {
  private static final ResolvableType TICK_TYPE = ResolvableType.forClass(Tick.class);

  @Param({"1", "10"})
  int listeners;

  private final Tick tick = new Tick();
  private final List<Counter> counters = new ArrayList<>();
  private final TicksEmitter belfry = TicksEmitter.create();
  private final Loop loop = new Loop();
  private final com.google.common.eventbus.EventBus guava =
      new com.google.common.eventbus.EventBus();
  private final org.greenrobot.eventbus.EventBus greenrobot =
      org.greenrobot.eventbus.EventBus.builder().eventInheritance(false).build();
  private final SyncMessageBus<Tick> mbassador =
      new SyncMessageBus<>(
          new BusConfiguration()
              .addFeature(Feature.SyncPubSub.Default())
              .addPublicationErrorHandler(new IPublicationErrorHandler.ConsoleLogger()));
  private final LambdaManager lambdaEvents = LambdaManager.basic(new LambdaMetaFactoryGenerator());
  private final SimpleApplicationEventMulticaster spring = new SimpleApplicationEventMulticaster();
  private long nanos = 1_000_000;

  @Setup
  public void subscribe() {
    for (int i = 0; i < listeners; i++) {
      Counter counter = new Counter();
      counters.add(counter);
      belfry.on().tick(counter);
      belfry.on().elapsed((time, count) -> counter.total += time + count);
      loop.add(counter);
      guava.register(counter);
      greenrobot.register(counter);
      mbassador.subscribe(counter);
      lambdaEvents.register(counter);
      spring.addApplicationListener(counter);
    }
  }

  /** A bus that delivers nothing would look very fast. */
  @TearDown
  public void checkDelivery() {
    if (counters.stream().anyMatch(counter -> counter.total == 0)) {
      throw new IllegalStateException("A listener heard nothing.");
    }
  }

  @Benchmark
  public void belfry() {
    belfry.emit().tick(tick);
  }

  @Benchmark
  public void belfryPrimitives() {
    belfry.emit().elapsed(nanos++, 1000);
  }

  @Benchmark
  public void loop() {
    loop.emit(tick);
  }

  @Benchmark
  public void guava() {
    guava.post(tick);
  }

  @Benchmark
  public void greenrobot() {
    greenrobot.post(tick);
  }

  @Benchmark
  public void mbassador() {
    mbassador.publish(tick);
  }

  @Benchmark
  public void lambdaEvents() {
    lambdaEvents.call(tick);
  }

  @Benchmark
  public void spring() {
    spring.multicastEvent(tick, TICK_TYPE);
  }
}
