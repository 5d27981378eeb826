package dev.belfry.acceptance.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.annotations.Events;
import dev.belfry.events.ListenerFailure;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;

class HookLoopTest {
  @Events
  interface Alerts {
    CompletionStage<String> raised();
  }

  @Test
  void stageThatAnErrorListenerCausedFailsIntoTheLogAndNotBackToIt() {
    HookLoopTest_AlertsEmitter alerts = HookLoopTest_AlertsEmitter.create();
    List<CompletableFuture<String>> stages = new ArrayList<>();
    alerts
        .on()
        .raised(
            () -> {
              stages.add(new CompletableFuture<>());
              return stages.get(stages.size() - 1);
            });
    alerts.bus().onError(failure -> alerts.emit().raised());

    alerts.bus().report(new ListenerFailure("any", "test", new IllegalStateException()));
    stages.get(0).completeExceptionally(new IllegalStateException("The pager is down."));
    assertThat(stages).hasSize(1);
  }
}
