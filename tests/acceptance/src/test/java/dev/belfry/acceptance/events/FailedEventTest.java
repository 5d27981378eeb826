package dev.belfry.acceptance.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.annotations.Events;
import dev.belfry.events.Bus;
import dev.belfry.events.ErrorPolicy;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.ListenerFailure;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FailedEventTest {
  @Events("job")
  interface Jobs {
    void ran(String name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"typed", "queued", "on another thread", "by name"})
  void failureLeadsToTheEvent(String way) {
    Bus bus = Bus.builder().errorPolicy(ErrorPolicy.REPORT).build();
    var jobs = FailedEventTest_JobsEmitter.of(bus);
    List<ListenerFailure> failures = new CopyOnWriteArrayList<>();
    List<String> ids = new CopyOnWriteArrayList<>();
    bus.onError(failures::add);
    FailedEventTest_JobsEmitter.RanListener broken =
        name -> {
          throw new IllegalStateException();
        };
    jobs.on(
            way.startsWith("on")
                ? ListenOptions.defaults().asynchronous()
                : ListenOptions.defaults())
        .ran(broken);
    if (!way.equals("typed")) {
      jobs.on("**", event -> ids.add(event.id()));
    }

    switch (way) {
      case "queued" -> jobs.emitAsync().ran("backup");
      case "by name" -> bus.emit("job.ran", "backup");
      default -> jobs.emit().ran("backup");
    }
    bus.close(Duration.ofSeconds(30));

    ListenerFailure failure = failures.get(0);
    assertThat(failure.event().orElseThrow().args()).containsExactly("backup");
    assertThat(ids).allMatch(failure.event().orElseThrow().id()::equals);
    assertThat(failure.listener()).isSameAs(broken);
    ListenerFailure copy = new ListenerFailure("job.ran", broken, failure.cause());
    assertThat(failure).isEqualTo(copy).hasSameHashCodeAs(copy).hasToString(copy.toString());
    assertThat(copy.event()).isEmpty();
  }
}
