package dev.belfry.examples.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.examples.Printed;
import org.junit.jupiter.api.Test;

class HttpExamplesTest {
  @Test
  void noteIsStoredAndReadBack() throws Exception {
    assertThat(Printed.by(NotesExample::main))
        .containsExactly(
            "PUT /v1/notes/to%20do%2Ftoday: 204",
            "GET /v1/notes/to%20do%2Ftoday: 200",
            "Note[title=Today, text=Ring the bell]",
            "GET /v1/notes/tomorrow: 404",
            "Optional.empty");
  }

  @Test
  void pipelineRidesOutABadStart() throws Exception {
    assertThat(Printed.by(PipelineExample::main))
        .containsExactly(
            "Server: PUT with Bearer token-1, refused with 503",
                "Server: PUT with Bearer token-1, refused with 401",
            "Server: PUT with Bearer token-2", "Server: GET with Bearer token-2",
            "Note[title=Plan, text=Ring the bell] from the server",
                "Note[title=Plan, text=Ring the bell] from the cache");
  }
}
