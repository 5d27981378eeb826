package dev.belfry.http.crypto;

/** Signs bodies, for the {@code Signature} header. */
@FunctionalInterface
public interface BodySigner {
  /** Returns the signer of NGN's crypto: RSASSA-PKCS1-v1_5 with SHA-256, as base64. */
  static BodySigner rsa(String privateKeyPem) {
    return Rsa.signer(Pem.privateKey(privateKeyPem));
  }

  /** Signs a body, as it is sent. */
  String sign(byte[] body);
}
