package dev.belfry.examples.plugins;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.examples.Printed;
import org.junit.jupiter.api.Test;

class PluginsExampleTest {
  @Test
  void showsTheLifecycleAndAVersionThatDoesNotFit() throws Exception {
    assertThat(Printed.by(PluginsExample::main))
        .containsExactly(
            "plugin.started metrics",
            "plugin.started audit",
            "Takings: 4200",
            "plugin.stopped audit",
            "plugin.stopped metrics",
            "Nothing was installed in host shop 1.9.0:",
            "  - plugin audit 1.0.1 requires shop:^2.0.0, but found host shop 1.9.0.",
            "  - plugin audit 1.0.1 requires sale:^1, but no plugin, component or schema has that name.");
  }
}
