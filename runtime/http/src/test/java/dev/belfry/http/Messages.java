package dev.belfry.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.http.access.HttpAccess;
import java.io.ByteArrayInputStream;
import java.util.Map;
import java.util.stream.IntStream;

/** Makes requests and responses for the tests of the unexported packages. */
public final class Messages {
  static {
    HttpAccess.install(new HttpAccessProvider());
  }

  private Messages() {}

  /** Makes a request to a resource's own origin, with headers as name and value in turn. */
  public static Request request(String method, String url, Content body, String... headers) {
    return new Request(
        method, Url.parse(url), headers(headers), body, CallOptions.none(), Url.parse(url));
  }

  public static Request get(String url, String... headers) {
    return request("GET", url, Content.empty(), headers);
  }

  public static Response<Content> response(
      Request request, int status, Content body, String... headers) {
    return Response.of(request, status, headers(headers), body);
  }

  public static Headers headers(String... namesAndValues) {
    return Headers.received(
        IntStream.range(0, namesAndValues.length / 2)
            .mapToObj(i -> Map.entry(namesAndValues[2 * i], namesAndValues[2 * i + 1]))
            .toList());
  }

  public static Content stream(String text, long length) {
    return Content.of(new ByteArrayInputStream(text.getBytes(UTF_8)), length);
  }
}
