package dev.belfry.http.access;

import dev.belfry.codec.DataType;
import dev.belfry.http.CallOptions;
import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.HttpException;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.Token;
import dev.belfry.http.Url;
import dev.belfry.http.syntax.UrlParts;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads and makes what a user can neither read nor make. */
public abstract class HttpAccess {
  private static volatile @Nullable HttpAccess instance;

  protected HttpAccess() {}

  /** Takes the one implementation. {@code Resource} offers it, before which there is no request. */
  public static void install(HttpAccess implementation) {
    instance = implementation;
  }

  public static HttpAccess get() {
    return Objects.requireNonNull(instance);
  }

  public abstract BodyBytes bytes(Content content);

  public abstract Content content(BodyBytes bytes);

  /** Makes a request. Its {@code home} is the one origin that credentials may go to, if any. */
  public abstract Request request(
      String method,
      Url url,
      Headers headers,
      Content body,
      CallOptions options,
      @Nullable Url home);

  public abstract @Nullable Url home(Request request);

  /** Makes a response the one to a request, of which the wire had a changed form. */
  public abstract <T> Response<T> answering(Response<T> response, Request asked);

  /** Replaces the headers and the body, which is still in the codings that they name. */
  public abstract Response<Content> withEncoded(
      Response<Content> response, Headers headers, Content body);

  public abstract <T> Response<T> readAs(Response<Content> response, @Nullable T value);

  public abstract UrlParts parts(Url url);

  /** Sets a path and query pairs that are known to be encoded. */
  public abstract Url withTarget(Url url, String path, List<String> pairs);

  public abstract HiddenOptions hidden(CallOptions options);

  public abstract CallOptions signedWith(CallOptions options, Token token);

  /** Returns the value of the header that carries a token. */
  public abstract String authorization(Token token);

  public abstract HttpException timedOut(String message);

  public abstract HttpException connectionFailed(Request request, IOException cause);

  /** Makes the exception for a status, with what decodes its body on demand. */
  public abstract HttpException badStatus(
      String message, Response<Content> response, Function<DataType<?>, @Nullable Object> decode);

  public abstract HttpException errorEvent(
      String message, String event, String data, Function<DataType<?>, @Nullable Object> decode);

  public abstract void addContext(HttpException failure, Map<String, String> notes);
}
