package dev.belfry.http.crypto;

import dev.belfry.annotations.http.Protection;
import dev.belfry.http.BodyException;
import dev.belfry.http.CallOptions;
import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.Interceptor;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.interceptors.Cache;
import dev.belfry.support.Require;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Encrypts and then signs requests; verifies and then decrypts responses. Immutable: each method
 * returns a changed copy.
 *
 * <pre>{@code
 * Resource.builder().use(BodySecurity.create()
 *     .cipher(BodyCipher.password(secret))
 *     .signer(BodySigner.rsa(ourPrivateKey))
 *     .verifier(BodyVerifier.rsa(theirPublicKey)))
 * }</pre>
 *
 * <p>By default each step that has a key applies; {@code @Protect} and {@link CallOptions#protect}
 * choose others. A call fails with {@link BodyException} if a chosen step has no key, or if the
 * response cannot be verified or decrypted. An error status with no protection at all, as a proxy
 * would send, reaches the caller without its body.
 */
public final class BodySecurity implements Interceptor {
  private static final String SIGNATURE = "Signature";

  private final @Nullable BodyCipher cipher;
  private final @Nullable BodySigner signer;
  private final @Nullable BodyVerifier verifier;
  private final @Nullable Set<Protection> byDefault;

  private BodySecurity(
      @Nullable BodyCipher cipher,
      @Nullable BodySigner signer,
      @Nullable BodyVerifier verifier,
      @Nullable Set<Protection> byDefault) {
    this.cipher = cipher;
    this.signer = signer;
    this.verifier = verifier;
    this.byDefault = byDefault;
  }

  /** Returns an interceptor with no keys. Give it a cipher, a signer or a verifier before use. */
  public static BodySecurity create() {
    return new BodySecurity(null, null, null, null);
  }

  /** Sets what encrypts requests and decrypts responses. */
  public BodySecurity cipher(BodyCipher cipher) {
    return new BodySecurity(Require.present(cipher, "cipher"), signer, verifier, byDefault);
  }

  /** Sets what signs requests. */
  public BodySecurity signer(BodySigner signer) {
    return new BodySecurity(cipher, Require.present(signer, "signer"), verifier, byDefault);
  }

  /** Sets what verifies responses. */
  public BodySecurity verifier(BodyVerifier verifier) {
    return new BodySecurity(cipher, signer, Require.present(verifier, "verifier"), byDefault);
  }

  /**
   * Sets the steps for calls that do not choose their own. With no arguments, such calls are not
   * protected.
   */
  public BodySecurity byDefault(Protection... steps) {
    return new BodySecurity(cipher, signer, verifier, Set.copyOf(List.of(steps)));
  }

  /**
   * Checks this interceptor when a resource is built.
   *
   * @throws IllegalArgumentException if it has no key, or a {@link Cache} was added after it
   */
  @Override
  public void checkPlace(List<Interceptor> inside) {
    if (inside.stream().anyMatch(Cache.class::isInstance)) {
      throw new IllegalArgumentException(
          "The cache would store bodies before they are verified. Add it before BodySecurity.");
    }
    if (cipher == null && signer == null && verifier == null) {
      throw new IllegalArgumentException(
          "This BodySecurity has no key, so it would protect nothing. Give it a cipher, a signer or a verifier.");
    }
  }

  @Override
  public CompletableFuture<Response<Content>> intercept(Request request, Chain chain) {
    Set<Protection> steps = request.options().protection().orElse(byDefault);
    BodyCipher encrypter = key(cipher, Protection.ENCRYPT, steps, request);
    BodySigner signs = key(signer, Protection.SIGN, steps, request);
    BodyVerifier verifies = key(verifier, Protection.VERIFY, steps, request);
    BodyCipher decrypter = key(cipher, Protection.DECRYPT, steps, request);

    Request sealed = request.body().length() == 0 ? request : seal(request, encrypter, signs);
    CallOptions done = request.options().protect();
    if (verifies == null && decrypter == null) {
      return chain.proceed(sealed.withOptions(done));
    }
    return chain
        .proceed(sealed.withOptions(done.buffered()))
        .thenApply(
            response -> {
              try {
                return open(response, verifies, decrypter);
              } catch (BodyException e) {
                throw new BodyException(
                    request + " was answered with " + response.status() + ". " + e.getMessage(), e);
              }
            });
  }

  /** Returns the key of a step, or null if the step does not apply. */
  private static <K> @Nullable K key(
      @Nullable K key, Protection step, @Nullable Set<Protection> steps, Request request) {
    if (steps != null && steps.contains(step) && key == null) {
      throw new BodyException(
          request
              + " was not sent: it asks for "
              + step
              + ", and BodySecurity has no key for that.",
          null);
    }
    return steps == null || steps.contains(step) ? key : null;
  }

  private static Request seal(
      Request request, @Nullable BodyCipher cipher, @Nullable BodySigner signer) {
    if (cipher == null && signer == null) {
      return request;
    }
    byte[] bytes = cipher == null ? request.body().bytes() : cipher.encrypt(request.body().bytes());
    Headers headers =
        cipher == null ? request.headers() : cipher.headers().withDefaults(request.headers());
    return request
        .withBody(Content.of(bytes))
        .withHeaders(signer == null ? headers : headers.with(SIGNATURE, signer.sign(bytes)));
  }

  private static Response<Content> open(
      Response<Content> response, @Nullable BodyVerifier verifier, @Nullable BodyCipher cipher) {
    Headers headers = response.headers();
    byte[] bytes = response.content().bytes();
    boolean bodiless =
        response.status() == 204
            || response.status() == 304
            || response.request().method().equals("HEAD");
    boolean encrypted =
        cipher != null && (response.isSuccessful() || looksEncrypted(headers, cipher));
    boolean unprotectedError =
        !response.isSuccessful() && (verifier != null ? !headers.has(SIGNATURE) : !encrypted);
    if (bodiless || unprotectedError) {
      return response.with(headers.without("Content-Length"), Content.empty());
    }
    if (verifier != null) {
      verifier.verify(bytes, headers.firstValue(SIGNATURE).orElse(null));
    }
    if (cipher == null || !encrypted) {
      return response;
    }
    Headers plain =
        headers
            .without("Content-Length")
            .without("Content-Encoding")
            .without("Content-Transfer-Encoding");
    return response.with(plain, Content.of(cipher.decrypt(bytes)));
  }

  private static boolean looksEncrypted(Headers headers, BodyCipher cipher) {
    return headers
        .firstValue("Content-Encoding")
        .equals(cipher.headers().firstValue("Content-Encoding"));
  }
}
