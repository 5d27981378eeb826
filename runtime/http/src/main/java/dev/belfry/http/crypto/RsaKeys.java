package dev.belfry.http.crypto;

import dev.belfry.http.syntax.Secrets;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.NoSuchAlgorithmException;

/**
 * A pair of keys as PEM, for {@link BodySigner#rsa} and {@link BodyVerifier#rsa}.
 *
 * <pre>{@code
 * RsaKeys keys = RsaKeys.generate();
 * BodySigner signer = BodySigner.rsa(keys.privateKey());
 * BodyVerifier verifier = BodyVerifier.rsa(keys.publicKey());
 * }</pre>
 *
 * @param publicKey the public key, in SPKI form
 * @param privateKey the private key, in PKCS#8 form, which {@link #toString} does not show
 */
public record RsaKeys(String publicKey, String privateKey) {
  /**
   * Generates a pair of 2,048-bit keys.
   *
   * @throws IllegalStateException if the JVM has no RSA
   */
  public static RsaKeys generate() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
      generator.initialize(2048);
      KeyPair pair = generator.generateKeyPair();
      return new RsaKeys(
          Pem.write("PUBLIC", pair.getPublic().getEncoded()),
          Pem.write("PRIVATE", pair.getPrivate().getEncoded()));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("This JVM has no RSA.", e);
    }
  }

  /**
   * Returns the same keys under the labels that NGN writes, {@code RSA PUBLIC KEY} and {@code RSA
   * PRIVATE KEY}.
   */
  public RsaKeys withNgnLabels() {
    return new RsaKeys(
        publicKey.replaceAll("(BEGIN|END) PUBLIC", "$1 RSA PUBLIC"),
        privateKey.replaceAll("(BEGIN|END) PRIVATE", "$1 RSA PRIVATE"));
  }

  @Override
  public String toString() {
    return "RsaKeys[publicKey=" + publicKey + ", privateKey=" + Secrets.HIDDEN + "]";
  }
}
