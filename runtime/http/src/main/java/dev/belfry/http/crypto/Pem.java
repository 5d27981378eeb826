package dev.belfry.http.crypto;

import dev.belfry.support.Require;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads and writes RSA keys as PEM. NGN labels its files RSA but fills them with SPKI and PKCS#8,
 * so the label decides nothing.
 */
final class Pem {
  private Pem() {}

  static PublicKey publicKey(String pem) {
    try {
      return KeyFactory.getInstance("RSA")
          .generatePublic(new X509EncodedKeySpec(contents(pem, "PUBLIC")));
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException(
          "The public key is not an RSA key in SPKI form. Convert it with 'openssl rsa -RSAPublicKey_in -pubout'.",
          e);
    }
  }

  static PrivateKey privateKey(String pem) {
    try {
      return KeyFactory.getInstance("RSA")
          .generatePrivate(new PKCS8EncodedKeySpec(contents(pem, "PRIVATE")));
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException(
          "The private key is not an RSA key in PKCS#8 form. Convert it with 'openssl pkcs8 -topk8 -nocrypt'.",
          e);
    }
  }

  private static byte[] contents(String pem, String kind) {
    String what = kind.toLowerCase(Locale.ROOT) + " key";
    Matcher block =
        Pattern.compile("(?s)-----BEGIN ((?:RSA )?" + kind + " KEY)-----(.*?)-----END \\1-----")
            .matcher(Require.text(pem, what));
    if (!block.find()) {
      throw new IllegalArgumentException(
          "The " + what + " is not PEM with the label " + kind + " KEY or RSA " + kind + " KEY.");
    }
    // A key from an environment variable often has its line ends as backslash and n.
    return base64(block.group(2).replaceAll("\\s|\\\\[rn]", ""))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "The " + what + " is not base64 between its labels. Is it encrypted?"));
  }

  static String write(String kind, byte[] der) {
    return "-----BEGIN "
        + kind
        + " KEY-----\n"
        + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der)
        + "\n-----END "
        + kind
        + " KEY-----\n";
  }

  /** Decodes base64 that is written the one right way, so that no change to it goes unnoticed. */
  static Optional<byte[]> base64(String text) {
    try {
      byte[] bytes = Base64.getDecoder().decode(text.strip());
      return Base64.getEncoder().encodeToString(bytes).equals(text.strip())
          ? Optional.of(bytes)
          : Optional.empty();
    } catch (IllegalArgumentException malformed) {
      return Optional.empty();
    }
  }
}
