package dev.belfry.apache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.transports.Wire;
import org.junit.jupiter.api.Test;

class ApacheWireTest {
  @Test
  void contractRunsOnThisTransportAndNotOnTheDefault() {
    assertThat(Wire.underTest()).isInstanceOf(ApacheWire.class);
  }
}
