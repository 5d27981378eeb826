package dev.belfry.http.crypto;

/**
 * Signs bodies, for the {@code Signature} header.
 *
 * <pre>{@code
 * String signature = BodySigner.rsa(privateKeyPem).sign(body);
 * }</pre>
 */
@FunctionalInterface
public interface BodySigner {
  /**
   * Returns a signer that is compatible with NGN's crypto: RSASSA-PKCS1-v1_5 with SHA-256, as
   * base64.
   *
   * @throws IllegalArgumentException if the text is not an unencrypted RSA private key in PKCS#8
   *     form, as PEM
   */
  static BodySigner rsa(String privateKeyPem) {
    return Rsa.signer(Pem.privateKey(privateKeyPem));
  }

  /**
   * Returns the signature of the exact bytes that are sent.
   *
   * @throws dev.belfry.http.BodyException if they cannot be signed with this key
   */
  String sign(byte[] body);
}
