package dev.belfry.examples.http;

import com.sun.net.httpserver.Filter;
import com.sun.net.httpserver.HttpExchange;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import dev.belfry.http.Rule;
import dev.belfry.http.Token;
import dev.belfry.http.interceptors.Cache;
import dev.belfry.http.interceptors.ConcurrencyLimit;
import dev.belfry.http.interceptors.Retry;
import dev.belfry.jackson.JacksonCodec;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/** Tokens, rules, the cache, retry and a limit together, against a server that starts badly. */
public final class PipelineExample {
  private PipelineExample() {}

  /** Runs the example. */
  public static void main(String[] args) throws IOException {
    AtomicInteger tokens = new AtomicInteger();
    try (NotesServer server = new NotesServer(new BadStart());
        Resource api =
            Resource.builder()
                .rule(Rule.forAll().origin(server.url()))
                .tokenSource(() -> Token.of("token-" + tokens.incrementAndGet()))
                .codec(JacksonCodec.create())
                .use(Cache.inMemory(1 << 20))
                .use(Retry.withBackoff())
                .use(ConcurrencyLimit.of(8))
                .build()) {
      NotesClient.of(api).save("plan", new Notes.Note("Plan", "Ring the bell"));
      for (int i = 0; i < 2; i++) {
        Response<Notes.Note> response = api.json("/notes/plan", Notes.Note.class);
        System.out.println(
            response.body() + (response.fromCache() ? " from the cache" : " from the server"));
      }
    }
  }

  /** Is busy at first, then refuses the first token, and prints what it is asked. */
  private static final class BadStart extends Filter {
    private final Queue<Integer> refusals = new ConcurrentLinkedQueue<>(List.of(503, 401));

    @Override
    public void doFilter(HttpExchange exchange, Chain chain) throws IOException {
      Integer refusal = refusals.poll();
      System.out.println(
          "Server: "
              + exchange.getRequestMethod()
              + " with "
              + exchange.getRequestHeaders().getFirst("Authorization")
              + (refusal == null ? "" : ", refused with " + refusal));
      if (refusal == null) {
        chain.doFilter(exchange);
        return;
      }
      try (exchange) {
        exchange.getRequestBody().transferTo(OutputStream.nullOutputStream());
        exchange.sendResponseHeaders(refusal, -1);
      }
    }

    @Override
    public String description() {
      return "A bad start";
    }
  }
}
