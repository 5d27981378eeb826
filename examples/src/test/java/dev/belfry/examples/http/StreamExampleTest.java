package dev.belfry.examples.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.examples.Printed;
import org.junit.jupiter.api.Test;

class StreamExampleTest {
  @Test
  void printsEachWord() throws Exception {
    assertThat(Printed.by(StreamExample::main)).containsExactly("1 The", "2 bell", "3 rings");
  }
}
