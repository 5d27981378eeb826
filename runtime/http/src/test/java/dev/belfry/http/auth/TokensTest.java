package dev.belfry.http.auth;

import static dev.belfry.http.Messages.get;
import static dev.belfry.http.Messages.request;
import static dev.belfry.http.Messages.response;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.http.Content;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Token;
import dev.belfry.http.resource.ResourcePublisher;
import dev.belfry.http.resource.ResourceThreads;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TokensTest {
  private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
  private static final Clock CLOCK = Clock.fixed(NOW, ZoneOffset.UTC);

  private final Request request = get("https://a.test/");
  private final ResourceThreads threads = new ResourceThreads(CLOCK, null);
  private final TokenSetup setup =
      new TokenSetup(threads, new ResourcePublisher(null), Duration.ofSeconds(10));
  private final List<String> sent = new CopyOnWriteArrayList<>();

  /** A server that accepts one header. */
  private final class Server implements Interceptor.Chain {
    @Override
    public CompletableFuture<Response<Content>> proceed(Request signed) {
      String header = signed.headers().firstValue("Authorization").orElse("none");
      sent.add(header);
      return completedFuture(
          response(signed, header.equals("Bearer t2") ? 200 : 401, Content.empty()));
    }

    @Override
    public <T> CompletableFuture<T> await(CompletableFuture<T> future) {
      return future;
    }

    @Override
    public Clock clock() {
      return CLOCK;
    }

    @Override
    public CompletableFuture<Void> sleep(Duration time) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Duration timeLeft() {
      throw new UnsupportedOperationException();
    }

    @Override
    public void onEnd(Runnable action) {}

    @Override
    public void note(String key, String value) {}

    @Override
    public void report(Throwable failure) {}
  }

  @AfterEach
  void close() {
    threads.close();
  }

  @Test
  void refusedTokenIsRenewedOnceAndThenKept() {
    AtomicInteger fetched = new AtomicInteger();
    RenewedToken credentials =
        new RenewedToken(setup, () -> Token.of("t" + fetched.incrementAndGet()));

    assertThat(credentials.intercept(request, new Server()).join().attempts()).isEqualTo(2);
    credentials.intercept(request, new Server()).join();
    assertThat(sent).containsExactly("Bearer t1", "Bearer t2", "Bearer t2");
  }

  @Test
  void fixedTokenIsNotSentFromItsExpiryOn() {
    new FixedToken(setup, Token.of("t2", NOW.plusNanos(1))).intercept(request, new Server()).join();
    new FixedToken(setup, Token.of("t2", NOW)).intercept(request, new Server()).join();

    assertThat(sent).containsExactly("Bearer t2", "none");
  }

  @Test
  void tokenThatExpiresAfterSigningIsTakenOffAgain() {
    Request signed = Tokens.sign(request, Token.of("t", NOW.plusSeconds(1)));

    assertThat(Tokens.withoutExpired(signed, CLOCK)).isSameAs(signed);
    assertThat(
            Tokens.withoutExpired(signed, Clock.offset(CLOCK, Duration.ofSeconds(1)))
                .headers()
                .lines())
        .isEmpty();
  }
}
