package dev.belfry.http.crypto;

import dev.belfry.http.BodyException;
import dev.belfry.support.Require;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** RSASSA-PKCS1-v1_5 with SHA-256. */
final class Rsa {
  private static final String ALGORITHM = "SHA256withRSA";

  private Rsa() {}

  static BodySigner signer(PrivateKey key) {
    return body -> {
      try {
        Signature signature = Signature.getInstance(ALGORITHM);
        signature.initSign(key);
        signature.update(Require.present(body, "body"));
        return Base64.getEncoder().encodeToString(signature.sign());
      } catch (GeneralSecurityException e) {
        throw new BodyException("The body cannot be signed: " + e, e);
      }
    };
  }

  static BodyVerifier verifier(PublicKey key) {
    return (body, given) -> {
      if (given == null || given.isBlank()) {
        throw unverified("it has no signature", null);
      }
      try {
        Signature signature = Signature.getInstance(ALGORITHM);
        signature.initVerify(key);
        signature.update(Require.present(body, "body"));
        if (!signature.verify(
            Pem.base64(given).orElseThrow(() -> unverified("its signature is not base64", null)))) {
          throw unverified(
              "its signature is wrong, so it was changed or signed with another key", null);
        }
      } catch (GeneralSecurityException e) {
        throw unverified("its signature does not fit the key", e);
      }
    };
  }

  private static BodyException unverified(String reason, @Nullable Throwable cause) {
    return new BodyException("The body cannot be verified: " + reason + ".", cause);
  }
}
