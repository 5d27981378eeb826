package dev.belfry.transports;

import dev.belfry.annotations.http.Body;
import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.annotations.http.Post;
import dev.belfry.annotations.http.Streamed;
import dev.belfry.annotations.http.WithHeaders;
import dev.belfry.http.CallOptions;
import dev.belfry.http.EventStream;
import dev.belfry.http.ServerEvent;
import java.util.List;
import java.util.concurrent.Flow;

/** Clients of streams. */
@HttpResource
@WithHeaders("Accept: application/json")
interface Feeds {
  record Chunk(int n) {}

  @Get("/text")
  EventStream<String> text(CallOptions options);

  @Streamed(until = "[DONE]")
  @Post("/answers")
  EventStream<Chunk> ask(@Body Chunk question);

  @Streamed(
      until = "[DONE]",
      failOn = {"error", "overloaded"})
  @Get("/answers")
  EventStream<Chunk> strict();

  @Streamed(reconnect = true)
  @Post("/watch")
  EventStream<String> watch(@Body String what, CallOptions options);

  @Get("/lists")
  EventStream<? extends List<Chunk>> lists();

  @Get("/events")
  Flow.Publisher<ServerEvent<Chunk>> events();

  @Get("/data")
  Flow.Publisher<String> data();
}
