package dev.belfry.acceptance.delivery;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.Sequential;
import dev.belfry.annotations.Sticky;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** The schema of the delivery tests. */
@Events("job")
interface JobEvents {
  void ran(int number);

  void sent(int sender, int number);

  @Sticky
  void status(String status);

  void carried(Object value);

  String ask();

  CompletionStage<String> parallel();

  @Sequential
  CompletableFuture<String> inTurn();

  CompletionStage<Optional<String>> maybe();
}
