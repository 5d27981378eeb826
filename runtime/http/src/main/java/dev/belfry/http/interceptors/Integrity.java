package dev.belfry.http.interceptors;

import dev.belfry.http.BodyException;
import dev.belfry.http.Content;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.support.Wording;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Checks a successful response's body against the hash that its call gives, in the form of
 * Subresource Integrity. The whole body is received first, even if it is taken as a stream.
 *
 * <pre>{@code
 * Resource api = Resource.builder().baseUrl(url).use(Integrity.create()).build();
 * CallOptions checked = CallOptions.none().integrity("sha256-47DEQpj8HBSa...");
 * api.get("/tool.zip").options(checked).send(byte[].class);
 * }</pre>
 *
 * <p>The call fails with {@link BodyException} if the body has another hash, and with {@link
 * IllegalArgumentException} if the hash is not {@code sha256-}, {@code sha384-} or {@code sha512-}
 * followed by base64.
 */
public final class Integrity implements Interceptor {
  private static final Pattern HASH = Pattern.compile("sha(256|384|512)-([A-Za-z0-9+/]+)={0,2}");

  private Integrity() {}

  /** Returns the interceptor. It does nothing to a call that gives no hash. */
  public static Integrity create() {
    return new Integrity();
  }

  @Override
  public CompletableFuture<Response<Content>> intercept(Request request, Chain chain) {
    Optional<String> given = request.options().integrity();
    if (given.isEmpty()) {
      return chain.proceed(request);
    }
    Matcher hash = HASH.matcher(given.get());
    if (!hash.matches()) {
      throw new IllegalArgumentException(
          Wording.quote(given.get())
              + " is not a hash. Write sha256-, sha384- or sha512-, and then base64.");
    }
    return chain
        .proceed(request.withOptions(request.options().integrity("").buffered()))
        .thenApply(
            response -> {
              if (response.isSuccessful()) {
                String actual =
                    Base64.getEncoder()
                        .encodeToString(digest("SHA-" + hash.group(1), response.content().bytes()));
                if (!actual.replace("=", "").equals(hash.group(2))) {
                  throw new BodyException(
                      request
                          + " was answered with a body whose hash is sha"
                          + hash.group(1)
                          + "-"
                          + actual
                          + ", not "
                          + given.get()
                          + ".",
                      null);
                }
              }
              return response;
            });
  }

  static byte[] digest(String algorithm, byte[] bytes) {
    try {
      return MessageDigest.getInstance(algorithm).digest(bytes);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("This JVM has no " + algorithm + ".", e);
    }
  }
}
