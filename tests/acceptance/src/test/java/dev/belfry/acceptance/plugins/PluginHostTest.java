package dev.belfry.acceptance.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.belfry.acceptance.events.OrderEventsEmitter;
import dev.belfry.annotations.Events;
import dev.belfry.annotations.Plugin;
import dev.belfry.events.UnknownEventException;
import dev.belfry.plugins.Extension;
import dev.belfry.plugins.PluginContext;
import dev.belfry.plugins.PluginDescriptor;
import dev.belfry.plugins.PluginException;
import dev.belfry.plugins.PluginHost;
import dev.belfry.plugins.PluginHosts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PluginHostTest {
  @Plugin(
      name = "audit",
      version = "1.0.1",
      host = "^2.0.0",
      requires = {"order:^1", "journal"})
  static final class Audit implements Extension {
    @Override
    public void start(PluginContext context) {
      StringBuilder journal = context.component("journal:^3", StringBuilder.class);
      OrderEventsEmitter.of(context.bus()).on().placed(journal::append);
      context.bus().on("order.*", event -> journal.append('!'));
      context.bus().onError(failure -> journal.append('?'));
    }
  }

  @Plugin(name = "paper", exports = "journal:3.1.0")
  record Paper() implements Extension {
    @Override
    public void start(PluginContext context) {
      @SuppressWarnings("UnnecessaryStringBuilder") // Other plugins append to it.
      StringBuilder journal = new StringBuilder();
      context.export("journal", "3.1.0", journal);
    }
  }

  @Events(version = "1.0.0")
  interface Chimes {
    void rung();
  }

  private final OrderEventsEmitter orders = OrderEventsEmitter.create();
  private final PluginHost host = PluginHost.builder("shop", "2.0.0").bus(orders.bus()).build();
  private final List<String> steps = new ArrayList<>();

  private PluginDescriptor plugin(
      String nameAndVersion, Consumer<PluginContext> start, String... requires) {
    String[] parts = (nameAndVersion + " ").split(" ", 3);
    return new PluginDescriptor(parts[0], parts[1], "", List.of(requires), List.of()) {
      @Override
      protected Extension create() {
        return new Extension() {
          @Override
          public void start(PluginContext context) {
            start.accept(context);
            steps.add("+" + parts[0]);
          }

          @Override
          public void stop() throws IOException {
            steps.add("-" + parts[0]);
            if (parts[0].equals("stubborn")) {
              throw new IOException("will not");
            }
          }
        };
      }
    };
  }

  private PluginDescriptor plugin(String nameAndVersion, String... requires) {
    return plugin(nameAndVersion, context -> {}, requires);
  }

  @Test
  void pluginHearsEventsAndUsesComponentsUntilItIsRemoved() {
    host.install(new PluginHostTest_AuditDescriptor(), new PluginHostTest_PaperDescriptor());
    host.requires("order", "audit:>=1.0.0", "paper", "journal:3.x");
    StringBuilder journal = host.component("journal", StringBuilder.class);
    orders.emit().placed("a");

    assertThatExceptionOfType(PluginException.class)
        .isThrownBy(() -> host.remove("paper"))
        .withMessageContaining("plugin audit 1.0.1 needs it");
    host.remove("audit");
    host.remove("paper");
    orders.emit().placed("b");

    assertThat(journal).hasToString("a!");
    assertThat(orders.bus().listenerCount("**")).isZero();
    assertThat(host.has("journal")).isFalse();
  }

  @Test
  void discoverFindsTheGeneratedServicesOnce() {
    host.discover();
    host.discover();
    assertThat(host.plugins()).extracting(PluginDescriptor::name).containsExactly("paper", "audit");
  }

  @Test
  void pluginsStartInDependencyOrderAndStopInReverse() {
    host.install(plugin("c", "b"), plugin("stubborn", "a"), plugin("b", "a:^1"), plugin("a 1.2.0"));

    assertThatExceptionOfType(PluginException.class)
        .isThrownBy(host::close)
        .withCauseInstanceOf(IOException.class);

    assertThat(steps).containsExactly("+a", "+b", "+c", "+stubborn", "-stubborn", "-c", "-b", "-a");
    assertThatIllegalStateException().isThrownBy(() -> host.install(plugin("late")));
  }

  @Test
  void oneErrorListsEveryProblemAndNothingStarts() {
    PluginHost old = PluginHost.builder("shop", "1.9.0").bus(orders.bus()).build();

    PluginException refusal =
        catchThrowableOfType(
            PluginException.class,
            () ->
                old.install(
                    new PluginHostTest_AuditDescriptor(),
                    plugin("bare"),
                    plugin("beta 1.1.0-SNAPSHOT"),
                    plugin("picky", "bare:*", "beta:^1", "order:^2"),
                    plugin("x", "y"),
                    plugin("y", "z"),
                    plugin("z", "x"),
                    plugin("bare 2.0.0-a")));

    assertThat(refusal.problems())
        .containsExactly(
            "plugin bare 2.0.0-a has the name of plugin bare, and a host takes only one.",
            "plugin audit 1.0.1 requires shop:^2.0.0, but found host shop 1.9.0.",
            "plugin audit 1.0.1 requires journal, but no plugin, component or schema has that name.",
            "plugin picky requires bare:*, but found plugin bare with no version and plugin bare 2.0.0-a.",
            "plugin picky requires beta:^1, but found plugin beta 1.1.0-SNAPSHOT. 1.1.0-SNAPSHOT is a pre-release, which only a range that names one includes, such as >=1.1.0-SNAPSHOT.",
            "plugin picky requires order:^2, but found schema order 1.0.0.",
            "These plugins need each other: x -> y -> z -> x.");
    assertThat(steps).isEmpty();
    assertThatThrownBy(() -> host.requires("order", "a", "b:1"))
        .hasMessageContainingAll("requires a,", "requires b:1,");
  }

  @Test
  void failedStartLeavesTheHostAsItWas() {
    host.install(plugin("old"));
    host.events().on("plugin.*", event -> steps.add(event.name() + " " + event.args().get(1)));
    Error broken = new NoClassDefFoundError("Gone");

    assertThatExceptionOfType(PluginException.class)
        .isThrownBy(
            () ->
                host.install(
                    plugin("a"),
                    plugin(
                        "b",
                        context -> {
                          context.export("half", "done");
                          PluginHostTest_ChimesEmitter.of(context.bus()).on().rung(() -> {});
                          throw broken;
                        }),
                    plugin("c")))
        .havingCause()
        .isSameAs(broken);

    assertThat(steps)
        .containsExactly(
            "+old", "+a", "-a", "plugin.started a", "plugin.failed b", "plugin.stopped a");
    assertThat(Stream.of("old", "a", "b", "half", "Chimes").filter(host::has))
        .containsExactly("old");
  }

  @Test
  void schemaThatAPluginBringsComesAndGoesWithIt() {
    List<PluginContext> kept = new ArrayList<>();
    List<PluginHostTest_ChimesEmitter> emitters = new ArrayList<>();
    orders.bus().on("*", event -> steps.add(event.name()));
    host.install(
        plugin(
            "tower",
            context -> {
              kept.add(context);
              emitters.add(PluginHostTest_ChimesEmitter.of(context.bus()));
            }));
    host.install(plugin("ringer", context -> context.bus().emit("rung"), "Chimes:^1"));

    assertThatThrownBy(() -> host.remove("tower")).hasMessageContaining("ringer needs it");
    host.close();

    assertThat(steps).containsExactly("+tower", "rung", "+ringer", "-ringer", "-tower");
    assertThatExceptionOfType(UnknownEventException.class)
        .isThrownBy(() -> orders.bus().emit("rung"));
    assertThat(
            List.<Runnable>of(
                () -> emitters.get(0).emit().rung(),
                () -> kept.get(0).export("late", "x"),
                () -> kept.get(0).bus().on("**", event -> {})))
        .allSatisfy(use -> assertThatIllegalStateException().isThrownBy(use::run));
  }

  @Test
  void componentIsFetchedByVersionAndTypeAndTiesItsPluginDown() {
    host.install(
        plugin("maker", context -> context.export("thing", "1.0.0", "text")),
        plugin("user", context -> context.component("thing", String.class)));
    host.export("own", "", 1);

    assertThatThrownBy(() -> host.component("thing:^2", String.class))
        .hasMessageContaining("found component thing 1.0.0");
    assertThatThrownBy(() -> host.component("thing", Integer.class))
        .hasMessageContaining("is a java.lang.String");
    assertThatThrownBy(() -> host.component("thnig", String.class))
        .hasMessageContaining("Did you mean 'thing'?");
    assertThatThrownBy(() -> host.export("thing", "", 2))
        .hasMessageContaining("plugin maker has already exported");
    assertThatThrownBy(() -> host.remove("maker")).hasMessageContaining("user needs it");
  }

  @Test
  void declaredExportMustBeMade() {
    PluginDescriptor forgetful =
        new PluginDescriptor("forgetful", "", "", List.of(), List.of("thing")) {
          @Override
          protected Extension create() {
            return context -> {};
          }
        };
    assertThatThrownBy(() -> host.install(forgetful)).hasMessageContaining("did not export");
    assertThat(host.plugins()).isEmpty();
  }

  @Test
  void useChoosesTheHighestHostThatFits() {
    PluginHosts hosts =
        PluginHosts.of(
            Stream.of("1.0.0", "2.0.1", "2.1.0-beta", "2.0.0")
                .map(version -> PluginHost.builder("shop", version).build())
                .toArray(PluginHost[]::new));

    hosts.use("^2.0.0").install(plugin("a"));

    assertThat(hosts.use("2.0.1").has("a")).isTrue();
    assertThat(hosts.use("2.1.0-beta").has("a")).isFalse();
    assertThatThrownBy(() -> hosts.use("^2.1.0"))
        .hasMessageContainingAll("No host is in ^2.1.0", "is a pre-release", "shop 1.0.0");
  }
}
