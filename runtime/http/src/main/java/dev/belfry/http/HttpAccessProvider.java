package dev.belfry.http;

import dev.belfry.codec.DataType;
import dev.belfry.http.access.BodyBytes;
import dev.belfry.http.access.HiddenOptions;
import dev.belfry.http.access.HttpAccess;
import dev.belfry.http.syntax.UrlParts;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** This package's side of {@link HttpAccess}. */
final class HttpAccessProvider extends HttpAccess {
  @Override
  public BodyBytes bytes(Content content) {
    return content.bytes;
  }

  @Override
  public Content content(BodyBytes bytes) {
    return new Content(bytes);
  }

  @Override
  public Request request(
      String method,
      Url url,
      Headers headers,
      Content body,
      CallOptions options,
      @Nullable Url home) {
    return new Request(method, url, headers, body, options, home);
  }

  @Override
  public @Nullable Url home(Request request) {
    return request.home;
  }

  @Override
  public <T> Response<T> answering(Response<T> response, Request asked) {
    return response.answering(asked);
  }

  @Override
  public Response<Content> withEncoded(Response<Content> response, Headers headers, Content body) {
    return response.withEncoded(headers, body);
  }

  @Override
  public <T> Response<T> readAs(Response<Content> response, @Nullable T value) {
    return response.readAs(value);
  }

  @Override
  public UrlParts parts(Url url) {
    return url.parts();
  }

  @Override
  public Url withTarget(Url url, String path, List<String> pairs) {
    return url.withTarget(path, pairs);
  }

  @Override
  public HiddenOptions hidden(CallOptions options) {
    return options.hidden();
  }

  @Override
  public CallOptions signedWith(CallOptions options, Token token) {
    return options.signedWith(token);
  }

  @Override
  public String authorization(Token token) {
    return token.authorization();
  }

  @Override
  public HttpException timedOut(String message) {
    return new CallTimeoutException(message);
  }

  @Override
  public HttpException connectionFailed(Request request, IOException cause) {
    return new ConnectionException(request, cause);
  }

  @Override
  public HttpException errorEvent(
      String message, String event, String data, Function<DataType<?>, @Nullable Object> decode) {
    return new ErrorEventException(message, event, data, decode);
  }

  @Override
  public HttpException badStatus(
      String message, Response<Content> response, Function<DataType<?>, @Nullable Object> decode) {
    return new HttpStatusException(message, response, decode);
  }

  @Override
  public void addContext(HttpException failure, Map<String, String> notes) {
    failure.addContext(notes);
  }
}
