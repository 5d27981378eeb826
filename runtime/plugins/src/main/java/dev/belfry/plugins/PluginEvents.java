package dev.belfry.plugins;

import dev.belfry.events.Bus;
import dev.belfry.events.hosting.BuiltInEmitter;
import dev.belfry.events.hosting.BuiltInRow;
import dev.belfry.events.hosting.BuiltInRow.Component;
import dev.belfry.plugins.PluginEvent.Failed;
import dev.belfry.plugins.PluginEvent.Started;
import dev.belfry.plugins.PluginEvent.Stopped;
import dev.belfry.spi.DispatchTable;
import dev.belfry.spi.Row;
import java.util.List;
import java.util.Optional;

/** Publishes a host's events. */
final class PluginEvents {
  private static final Row<Started, Void> STARTED =
      new BuiltInRow<>(
          "plugin.started",
          "A plugin has started.",
          Started.class,
          List.of(
              new Component<>("host", String.class, Started::host),
              new Component<>("plugin", String.class, Started::plugin),
              new Component<>("version", Optional.class, Started::version)));

  private static final Row<Stopped, Void> STOPPED =
      new BuiltInRow<>(
          "plugin.stopped",
          "A plugin has stopped.",
          Stopped.class,
          List.of(
              new Component<>("host", String.class, Stopped::host),
              new Component<>("plugin", String.class, Stopped::plugin)));

  private static final Row<Failed, Void> FAILED =
      new BuiltInRow<>(
          "plugin.failed",
          "A plugin threw when it was started or stopped.",
          Failed.class,
          List.of(
              new Component<>("host", String.class, Failed::host),
              new Component<>("plugin", String.class, Failed::plugin),
              new Component<>("cause", Throwable.class, Failed::cause)));

  private static final DispatchTable TABLE =
      new DispatchTable(PluginEvent.class, "PluginEvent", "", STARTED, STOPPED, FAILED);

  final BuiltInEmitter<PluginEvent> emitter;

  PluginEvents(Bus bus) {
    emitter = new BuiltInEmitter<>(bus, TABLE);
  }

  void publish(Started started) {
    emitter.publish(STARTED, () -> started);
  }

  void publish(Stopped stopped) {
    emitter.publish(STOPPED, () -> stopped);
  }

  /** Publishes a failure, whose cause in the history is the one given. */
  void publish(Failed failed, Throwable keptCause) {
    emitter.publish(FAILED, failed, new Failed(failed.host(), failed.plugin(), keptCause));
  }
}
