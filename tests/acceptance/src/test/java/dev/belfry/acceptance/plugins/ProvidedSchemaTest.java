package dev.belfry.acceptance.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.acceptance.Plugins;
import dev.belfry.annotations.Events;
import dev.belfry.plugins.PluginContext;
import dev.belfry.plugins.PluginDescriptor;
import dev.belfry.plugins.PluginHost;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProvidedSchemaTest {
  @Events(value = "chat", version = "1.0.0")
  interface Chat {
    void said(String text);
  }

  private final PluginHost host = PluginHost.builder("app", "1.0.0").build();
  private final PluginDescriptor logger = Plugins.of("logger", ProvidedSchemaTest::listen);
  private final PluginDescriptor bot =
      Plugins.of(
          "bot", List.of("chat:^1"), List.of(), context -> context.bus().emit("chat.said", "hi"));

  private static void listen(PluginContext context) {
    ProvidedSchemaTest_ChatEmitter.of(context.bus()).on().said(text -> {});
  }

  private static PluginDescriptor server(String export) {
    return Plugins.of("server", List.of(), List.of(export), ProvidedSchemaTest::listen);
  }

  @Test
  void oneInstallTakesAProviderAndAPluginThatRequiresItsSchema() {
    host.install(bot, server("chat:1.0.0"));

    assertThat(host.plugins()).extracting(PluginDescriptor::name).containsExactly("server", "bot");
    assertThatThrownBy(() -> host.remove("server")).hasMessageContaining("bot needs it");
  }

  @Test
  void providerComesFirstThoughAListenerHasBroughtTheSchema() {
    host.install(logger);
    host.install(bot, server("chat"));

    host.remove("logger");
    assertThatThrownBy(() -> host.remove("server")).hasMessageContaining("bot needs it");
  }

  @Test
  void pluginThatOnlyListensCanGoAndTheSchemaStaysWhileItIsRequired() {
    host.install(logger);
    host.install(bot);

    host.remove("logger");
    assertThat(host.has("chat")).isTrue();
    host.remove("bot");
    assertThat(host.has("chat")).isFalse();
  }

  @Test
  void undeclaredProviderIsTheFirstThatDoesNotListen() {
    host.install(
        logger, Plugins.of("server", context -> ProvidedSchemaTest_ChatEmitter.of(context.bus())));
    host.install(bot);

    host.remove("logger");
    assertThatThrownBy(() -> host.remove("server")).hasMessageContaining("bot needs it");
  }

  @Test
  void declaredSchemaMustComeInThatVersion() {
    assertThatThrownBy(() -> host.install(server("chat:1.1.0")))
        .hasMessageContaining("[chat 1.1.0] in its exports");
    assertThat(host.plugins()).isEmpty();
  }
}
