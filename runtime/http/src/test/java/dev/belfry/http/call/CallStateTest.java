package dev.belfry.http.call;

import static dev.belfry.http.Messages.get;
import static dev.belfry.http.Messages.request;
import static dev.belfry.http.Messages.stream;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.http.CallTimeoutException;
import dev.belfry.http.Request;
import dev.belfry.http.resource.ResourcePublisher;
import dev.belfry.http.resource.ResourceThreads;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CallStateTest {
  private final List<String> log = new ArrayList<>();
  private final ResourceThreads threads = new ResourceThreads(Clock.systemUTC(), null);

  @AfterEach
  void close() {
    threads.close();
  }

  private CallState call(Request request, Duration limit) {
    return new CallState(
        request,
        limit,
        null,
        false,
        new ResourcePublisher(null).about(request),
        Runnable::run,
        ended -> log.add("ended"));
  }

  @Test
  void callPastItsTimeIsAbortedOnceAndFailsWhatItAwaits() {
    CallState call = call(get("https://a.test/"), Duration.ZERO);
    call.onAbort(() -> log.add("let go"));
    CompletableFuture<?> waiting = call.await(new CompletableFuture<>());

    assertThat(call.abortIfDue())
        .isInstanceOf(CallTimeoutException.class)
        .isSameAs(call.abortIfDue());
    call.onAbort(() -> log.add("at once"));
    assertThat(log).containsExactly("ended", "let go", "at once");
    assertThatThrownBy(waiting::join).hasCauseInstanceOf(CallTimeoutException.class);
  }

  @Test
  void closedWatchdogAbortsItsCallsAndTakesNoMore() {
    Watchdog watchdog = new Watchdog(threads);
    CallState call = call(get("https://a.test/"), Duration.ofDays(1));
    watchdog.watch(call);

    watchdog.close();
    assertThat(call.abortIfDue()).hasMessageContaining("its resource was closed");
    assertThatIllegalStateException().isThrownBy(() -> watchdog.watch(call));
  }

  @Test
  void uploadMustHaveItsDeclaredLength() {
    Function<Long, String> read =
        length -> {
          Request request = request("PUT", "https://a.test/", stream("abc", length));
          return Upload.guard(request, call(request, Duration.ofDays(1)), threads).text();
        };

    assertThat(read.apply(3L)).isEqualTo("abc");
    assertThatThrownBy(() -> read.apply(2L)).hasMessageContaining("had more bytes");
    assertThatThrownBy(() -> read.apply(4L)).hasMessageContaining("had 3 bytes");
  }
}
