package dev.belfry.examples.nats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.examples.Printed;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

class TwoProcessesTest {
  @Test
  void orderGoesToTheKitchenAndTheDishComesBack() throws Exception {
    Assumptions.assumeTrue(
        TwoProcesses.findServer().isPresent() || Boolean.getBoolean("nats.required"),
        "nats-server is not installed. Install it with: apt-get install nats-server");
    assertThat(TwoProcesses.findServer()).isPresent();

    assertThat(Printed.by(TwoProcesses::main))
        .containsExactlyInAnyOrder(
            "From the kitchen: kitchen.opened[]",
            "From the counter: kitchen.ordered[soup, 4]",
            "From the kitchen: kitchen.cooked[soup, 4]");
  }
}
