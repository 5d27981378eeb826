package dev.belfry.examples.http;

import dev.belfry.annotations.http.Body;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.annotations.http.Post;
import dev.belfry.annotations.http.Streamed;
import dev.belfry.http.EventStream;

/** A service that answers a word at a time. */
@HttpResource
interface Chat {
  record Question(String text) {}

  record Chunk(String word) {}

  @Streamed(until = "[DONE]")
  @Post("/answers")
  EventStream<Chunk> ask(@Body Question question);
}
