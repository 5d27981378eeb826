package dev.belfry.acceptance.ending;

import dev.belfry.annotations.Events;
import dev.belfry.annotations.Sequential;
import java.util.concurrent.CompletableFuture;

/** The schema of the tests of what happens when something ends. */
@Events("task")
interface TaskEvents {
  void done(int number);

  void followed(int number);

  @Sequential
  CompletableFuture<String> inTurn(int number);
}
