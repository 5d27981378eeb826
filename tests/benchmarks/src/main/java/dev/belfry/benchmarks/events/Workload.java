package dev.belfry.benchmarks.events;

import dev.belfry.annotations.On;
import dev.belfry.events.Bus;
import dev.belfry.events.Channels;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Subscription;
import dev.belfry.plugins.Extension;
import dev.belfry.plugins.PluginDescriptor;
import dev.belfry.plugins.PluginHost;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The ways of adding, finding and removing many things, for {@link GrowthBenchmark}. */
public enum Workload {
  LISTENERS,
  NAMES,
  PATTERNS,
  OBJECTS,
  HOOKS,
  VIEWS,
  QUEUED_VIEWS,
  NESTED_VIEWS,
  OFF_IN_VIEWS,
  PAUSED_VIEWS,
  CHANNELS,
  ON_ALL_CHANNELS,
  PLUGINS,
  PLUGIN_CHAIN;

  /** One of many objects that listen. */
  static final class Session {
    @On(events = Ticks.class, value = "clock.tick")
    void tick() {}
  }

  /** Does the work for {@code n} things. */
  Object run(int n) {
    Bus bus = Bus.builder().lenient().build();
    switch (this) {
      case LISTENERS ->
          each(n, i -> listen(bus, ListenOptions.defaults())).forEach(Subscription::close);
      case NAMES -> names(bus, n, "");
      case PATTERNS -> names(bus, n, ".**");
      case OBJECTS -> {
        List<Session> sessions = each(n, i -> new Session());
        sessions.forEach(bus::register);
        sessions.forEach(bus::register);
        sessions.forEach(bus::off);
      }
      case HOOKS -> {
        Bus view = bus.view();
        each(n, i -> view.onError(failure -> {})).forEach(Subscription::close);
      }
      case VIEWS -> views(bus, n, view -> listen(view, ListenOptions.defaults()));
      case QUEUED_VIEWS ->
          views(bus, n, view -> listen(view, ListenOptions.defaults().executor(Runnable::run)));
      case NESTED_VIEWS -> {
        List<Bus> chain = Stream.iterate(bus.view(), Bus::view).limit(n).toList();
        chain.forEach(view -> listen(view, ListenOptions.defaults()));
        chain.forEach(Bus::close);
      }
      case OFF_IN_VIEWS -> offInViews(bus, n);
      case PAUSED_VIEWS -> views(bus, n, Bus::pause);
      case CHANNELS, ON_ALL_CHANNELS ->
          channels(this == CHANNELS ? n : 1, this == CHANNELS ? 1 : n);
      case PLUGINS, PLUGIN_CHAIN -> plugins(bus, n, this == PLUGIN_CHAIN);
    }
    return bus;
  }

  private static <T> List<T> each(int n, IntFunction<T> make) {
    return IntStream.range(0, n).mapToObj(make).toList();
  }

  private static Subscription listen(Bus bus, ListenOptions options) {
    return TicksEmitter.of(bus).on(options).tick(tick -> {});
  }

  private static void names(Bus bus, int n, String rest) {
    List<String> names = each(n, i -> "user." + i);
    names.forEach(name -> bus.on(name + rest, event -> {}));
    names.forEach(bus::emit);
    names.forEach(bus::listeners);
    names.forEach(name -> bus.listenerCount(name + rest));
    names.forEach(name -> bus.off(name + rest));
  }

  private static void views(Bus bus, int n, Consumer<Bus> use) {
    List<Bus> views = each(n, i -> bus.view());
    views.forEach(use);
    views.forEach(Bus::close);
  }

  private static void offInViews(Bus bus, int n) {
    Session shared = new Session();
    List<Bus> views = each(n, i -> bus.view());
    for (Consumer<Bus> off :
        List.<Consumer<Bus>>of(Bus::off, view -> view.off(shared), view -> view.off("clock.*"))) {
      views.forEach(view -> view.register(shared));
      views.forEach(off);
    }
  }

  private static void channels(int count, int listeners) {
    try (Channels channels = Channels.create()) {
      List<String> names = each(count, i -> "channel " + i);
      names.forEach(name -> listen(channels.channel(name), ListenOptions.defaults()));
      List<Subscription> all = each(listeners, i -> channels.onAll("**", event -> {}));
      names.subList(0, count / 2).forEach(channels::remove);
      all.forEach(Subscription::close);
    }
  }

  private static void plugins(Bus bus, int n, boolean chained) {
    try (PluginHost host = PluginHost.builder("host", "1.0.0").bus(bus).build()) {
      if (chained) {
        host.install(
            each(n, i -> plugin(i, i + 1 < n ? List.of("part" + (i + 1)) : List.of()))
                .toArray(PluginDescriptor[]::new));
      } else {
        IntStream.range(0, n).forEach(i -> host.install(plugin(i, List.of())));
        IntStream.range(0, n).forEach(i -> host.requires("plugin" + i, "part" + i));
        IntStream.range(0, n / 2).forEach(i -> host.remove("plugin" + i));
      }
    }
  }

  private static PluginDescriptor plugin(int number, List<String> requires) {
    return new PluginDescriptor("plugin" + number, "", "", requires, List.of("part" + number)) {
      @Override
      protected Extension create() {
        return context -> {
          context.export("part" + number, "", this);
          context.bus().register(new Session());
        };
      }
    };
  }
}
