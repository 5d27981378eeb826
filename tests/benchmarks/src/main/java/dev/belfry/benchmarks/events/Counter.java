package dev.belfry.benchmarks.events;

import net.engio.mbassy.listener.Handler;
import net.engio.mbassy.listener.Listener;
import net.engio.mbassy.listener.References;
import net.lenni0451.lambdaevents.EventHandler;
import org.springframework.context.ApplicationListener;

/** One listener for every bus, with each bus's fastest options. */
@Listener(references = References.Strong)
public final class Counter implements TicksEmitter.TickListener, ApplicationListener<Tick> {
  long total;

  @Override
  @com.google.common.eventbus.Subscribe
  @com.google.common.eventbus.AllowConcurrentEvents
  @org.greenrobot.eventbus.Subscribe
  @Handler
  @EventHandler
  public void tick(Tick tick) {
    total += tick.amount;
  }

  @Override
  public void onApplicationEvent(Tick tick) {
    total += tick.amount;
  }

  @net.neoforged.bus.api.SubscribeEvent
  public void beat(Beat beat) {
    total += beat.amount;
  }
}
