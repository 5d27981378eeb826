package dev.belfry.http.crypto;

import dev.belfry.http.BodyException;
import org.jspecify.annotations.Nullable;

/**
 * Verifies what a {@link BodySigner} has signed.
 *
 * <pre>{@code
 * BodyVerifier.rsa(publicKeyPem).verify(body, signature);   // throws unless it matches
 * }</pre>
 */
@FunctionalInterface
public interface BodyVerifier {
  /**
   * Returns the verifier for {@link BodySigner#rsa}.
   *
   * @throws IllegalArgumentException if the text is not an RSA public key in SPKI form, as PEM
   */
  static BodyVerifier rsa(String publicKeyPem) {
    return Rsa.verifier(Pem.publicKey(publicKeyPem));
  }

  /**
   * Verifies a body, as it arrived.
   *
   * @throws BodyException if the signature is missing, malformed or wrong
   */
  void verify(byte[] body, @Nullable String signature);
}
