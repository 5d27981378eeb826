package dev.belfry.okhttp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.transports.Wire;
import org.junit.jupiter.api.Test;

class OkHttpWireTest {
  @Test
  void contractRunsOnThisTransportAndNotOnTheDefault() {
    assertThat(Wire.underTest()).isInstanceOf(OkHttpWire.class);
  }
}
