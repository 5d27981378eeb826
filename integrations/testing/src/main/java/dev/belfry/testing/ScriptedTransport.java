package dev.belfry.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Transport;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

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

  private static final Pattern CHARSET = Pattern.compile("(?i)charset=\"?([\\w.:-]+)");

  private final Queue<Answer> script = new ConcurrentLinkedQueue<>();
  private final List<Request> requests = new CopyOnWriteArrayList<>();
  private final List<Request> unanswered = new CopyOnWriteArrayList<>();

  /** Makes one with no answers. A request that has none fails with an {@link AssertionError}. */
  public ScriptedTransport() {}

  /**
   * Adds an answer, in the charset that its headers name or else in UTF-8. Returns this.
   *
   * @param headers lines such as {@code Retry-After: 5}
   * @throws IllegalArgumentException if the status is not from 200 to 599, or a header is malformed
   */
  public ScriptedTransport reply(int status, String body, String... headers) {
    if (status < 200 || status > 599) {
      throw new IllegalArgumentException(
          "A final status is from 200 to 599, and not " + status + ".");
    }
    Objects.requireNonNull(body, "The body is null. For none, give an empty text.");
    Headers parsed = parse(headers);
    Matcher charset = CHARSET.matcher(parsed.firstValue("Content-Type").orElse(""));
    byte[] bytes = body.getBytes(charset.find() ? Charset.forName(charset.group(1)) : UTF_8);
    return reply(request -> Response.of(request, status, parsed, Content.of(bytes)));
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
    Objects.requireNonNull(failure, "The failure is null.");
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
   * Checks that each answer has been asked for, and that each request had an answer.
   *
   * @throws AssertionError if not
   */
  public void assertFinished() {
    if (!unanswered.isEmpty()) {
      throw new AssertionError("The script had no answer for " + unanswered + ".");
    }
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
      unanswered.add(kept);
      throw new AssertionError(
          "The script has no answer for " + request + ". The requests were " + requests + ".");
    }
    return answer.to(kept);
  }

  private static Headers parse(String... lines) {
    List<Map.Entry<String, String>> headers = new ArrayList<>();
    for (String line : lines) {
      if (!line.matches("[^\\s:]+:.*")) {
        throw new IllegalArgumentException("'" + line + "' is no header. Write 'Name: value'.");
      }
      String[] parts = line.split(":", 2);
      headers.add(Map.entry(parts[0], parts[1].strip()));
    }
    return Headers.received(headers);
  }
}
