package dev.belfry.testing;

import dev.belfry.codec.Codec;
import dev.belfry.codec.DataType;
import dev.belfry.http.Headers;
import dev.belfry.http.HttpStatusException;
import dev.belfry.http.Redirects;
import dev.belfry.http.Request;
import dev.belfry.http.Resource;
import dev.belfry.http.Response;
import dev.belfry.http.Url;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Makes the values that a call would give. Each goes through a real resource, with no network, so
 * it is what your code would meet.
 *
 * <pre>{@code
 * when(prices.price("tea")).thenThrow(TestHttp.statusException(404, "No such item"));
 * }</pre>
 */
public final class TestHttp {
  private static final String SOMEWHERE = "https://service.test/";

  private TestHttp() {}

  /**
   * Returns a request with no headers and no body, for its resource's own origin. Its {@code with}
   * methods add those.
   *
   * @throws IllegalArgumentException if the method is malformed, or the URL is not absolute
   */
  public static Request request(String method, String url) {
    if (!url.matches("(?i)https?://.+")) {
      throw new IllegalArgumentException(
          "'" + url + "' is no absolute URL. Write it as 'https://service.test/path'.");
    }
    Url parsed = Url.parse(url);
    ScriptedTransport server = new ScriptedTransport().reply(204, "");
    try (Resource resource =
        Resource.builder().baseUrl(parsed.resolve("/").toString()).transport(server).build()) {
      resource.call(method, parsed).send();
    }
    return server.requests().get(0).withHeaders(Headers.none());
  }

  /**
   * Returns a success with a body that has been read, or with none if that is null. Its content is
   * the body if that is a text, and else a placeholder.
   *
   * @param headers lines such as {@code ETag: "7"}
   * @throws IllegalArgumentException if the status is not 2xx, or a header is malformed
   */
  public static <T> Response<T> response(int status, @Nullable T body, String... headers) {
    if (status / 100 != 2) {
      throw new IllegalArgumentException(
          "A response with the status " + status + " has no typed body. Use errorResponse.");
    }
    String content = body == null ? "" : body instanceof String text ? text : "?";
    return send(new ScriptedTransport().reply(status, content, headers), body);
  }

  /**
   * Returns a response that is no success. Its body is null, and its content is the text.
   *
   * @throws IllegalArgumentException if the status is 2xx, or a header is malformed
   */
  public static <T> Response<T> errorResponse(int status, String content, String... headers) {
    return send(refusing(status, content, headers), null);
  }

  /**
   * Like {@link #statusException(Codec, int, String, String...)}, for one whose body is only read
   * as text.
   */
  public static HttpStatusException statusException(int status, String body, String... headers) {
    return refusal(resource(refusing(status, body, headers)));
  }

  /**
   * Returns what a call throws for a status.
   *
   * @param codec what decodes the exception's body
   * @throws IllegalArgumentException if the status is 2xx, or a header is malformed
   */
  public static HttpStatusException statusException(
      Codec codec, int status, String body, String... headers) {
    return refusal(resource(refusing(status, body, headers)).codec(codec));
  }

  private static HttpStatusException refusal(Resource.Builder builder) {
    try (Resource resource = builder.build()) {
      throw new AssertionError("It was answered with " + resource.get("").fetch(String.class));
    } catch (HttpStatusException expected) {
      return expected;
    }
  }

  private static ScriptedTransport refusing(int status, String body, String... headers) {
    if (status / 100 == 2) {
      throw new IllegalArgumentException("The status " + status + " is a success.");
    }
    return new ScriptedTransport().reply(status, body, headers);
  }

  private static Resource.Builder resource(ScriptedTransport server) {
    return Resource.builder().baseUrl(SOMEWHERE).redirects(Redirects.HAND_BACK).transport(server);
  }

  @SuppressWarnings("unchecked") // The codec gives the caller's own value, or is not asked.
  private static <T> Response<T> send(ScriptedTransport server, @Nullable Object body) {
    Class<?> type = body instanceof String ? String.class : Object.class;
    try (Resource resource = resource(server).codec(new Giving(body)).build()) {
      return (Response<T>) resource.get("").send(type);
    }
  }

  /** Reads any body as one value. */
  private record Giving(@Nullable Object value) implements Codec {
    @Override
    public String mediaType() {
      return "application/json";
    }

    @Override
    public byte[] encode(@Nullable Object sent, DataType<?> type) {
      throw new UnsupportedOperationException("These requests have no body.");
    }

    @Override
    public <T> T decode(byte[] bytes, DataType<T> type) {
      @SuppressWarnings("unchecked") // It is only asked for an Object.
      T given = (T) Objects.requireNonNull(value);
      return given;
    }
  }
}
