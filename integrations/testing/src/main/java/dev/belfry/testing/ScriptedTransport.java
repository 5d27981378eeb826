package dev.belfry.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Transport;
import java.io.IOException;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * A transport that gives prepared answers in turn, and notes each request. Nothing reaches the
 * network.
 *
 * <pre>{@code
 * ScriptedTransport server = new ScriptedTransport().reply(503, "").replyJson(200, "{\"cents\":5}");
 * Resource api = Resource.builder().baseUrl("https://shop.test").transport(server).build();
 * }</pre>
 */
public final class ScriptedTransport implements Transport {
  /** Makes the answer to one request. */
  @FunctionalInterface
  public interface Answer {
    /**
     * Returns the response.
     *
     * @throws IOException to have the connection fail
     */
    Response<Content> to(Request request) throws IOException;
  }

  private final Queue<Answer> script = new ConcurrentLinkedQueue<>();
  private final List<Request> requests = new CopyOnWriteArrayList<>();

  /** Makes one with no answers. A request that has none fails with an {@link AssertionError}. */
  public ScriptedTransport() {}

  /**
   * Adds an answer. Returns this.
   *
   * @param headers lines such as {@code Retry-After: 5}
   * @throws IllegalArgumentException if a header is malformed
   */
  public ScriptedTransport reply(int status, String body, String... headers) {
    Headers parsed = TestHttp.headers(headers);
    return reply(request -> Response.of(request, status, parsed, Content.of(body.getBytes(UTF_8))));
  }

  /** Adds an answer that is made when its request comes. Returns this. */
  public ScriptedTransport reply(Answer answer) {
    script.add(answer);
    return this;
  }

  /** Adds an answer of the type {@code application/json}. Returns this. */
  public ScriptedTransport replyJson(int status, String json) {
    return reply(status, json, "Content-Type: application/json");
  }

  /** Has the next request without an answer fail, as on a broken connection. Returns this. */
  public ScriptedTransport fail(IOException failure) {
    return reply(
        request -> {
          throw failure;
        });
  }

  /**
   * Returns the requests so far, as they would have been sent. Their bodies can be read again and
   * again.
   */
  public List<Request> requests() {
    return List.copyOf(requests);
  }

  /**
   * Checks that each answer has been asked for.
   *
   * @throws AssertionError if one has not
   */
  public void assertFinished() {
    if (!script.isEmpty()) {
      throw new AssertionError(
          "Answers that no request has asked for: "
              + script.size()
              + ". The requests were "
              + requests
              + ".");
    }
  }

  @Override
  public Response<Content> send(Request request, Exchange exchange) throws IOException {
    Request kept =
        request.body().length() == 0
            ? request
            : request.withBody(Content.of(request.body().bytes())).withHeaders(request.headers());
    requests.add(kept);
    Answer answer = script.poll();
    if (answer == null) {
      throw new AssertionError(
          "The script has no answer for " + request + ". The requests were " + requests + ".");
    }
    return answer.to(kept);
  }
}
