package dev.belfry.examples.http;

import dev.belfry.annotations.http.Body;
import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.annotations.http.Put;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A service that keeps notes. */
@HttpResource("/notes")
public interface Notes {
  /** A note. */
  record Note(String title, String text) {}

  /** Stores a note. */
  @Put("/{title}")
  void save(String title, @Body Note note);

  /** Finds a note. */
  @Get("/{title}")
  Optional<Note> find(String title);

  /** Gets a note that must be there, without blocking. */
  @Get("/{title}")
  CompletableFuture<Note> read(String title);
}
