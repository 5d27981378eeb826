package dev.belfry.http.crypto;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.belfry.http.BodyException;
import dev.belfry.http.Headers;
import dev.belfry.support.Require;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** The format is base64 of the salt, the IV, the ciphertext and the tag. */
final class PasswordCipher implements BodyCipher {
  private static final int SALT = 16;
  private static final int IV = 12;
  private static final int TAG = 16;
  private static final int ROUNDS = 10_000;
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final Headers HEADERS =
      Headers.none()
          .with("Content-Encoding", "aes256gcm")
          .with("Content-Transfer-Encoding", "base64")
          .with("Content-Type", "application/octet-stream; charset=UTF-8");

  private final char[] password;

  PasswordCipher(String password) {
    this.password = Require.text(password, "password").toCharArray();
  }

  @Override
  public byte[] encrypt(byte[] plain) {
    byte[] head = new byte[SALT + IV];
    RANDOM.nextBytes(head);
    byte[] sealed = Arrays.copyOf(head, head.length + Require.present(plain, "body").length + TAG);
    try {
      cipher(Cipher.ENCRYPT_MODE, sealed).doFinal(plain, 0, plain.length, sealed, head.length);
    } catch (GeneralSecurityException e) {
      throw new BodyException("The body cannot be encrypted: " + e, e);
    }
    return Base64.getEncoder().encode(sealed);
  }

  @Override
  public byte[] decrypt(byte[] encrypted) {
    byte[] sealed =
        Pem.base64(new String(Require.present(encrypted, "body"), ISO_8859_1))
            .orElseThrow(
                () ->
                    undecryptable(
                        "it is not base64, so it was changed, cut short or never encrypted", null));
    if (sealed.length < SALT + IV + TAG) {
      throw undecryptable("it is cut short", null);
    }
    try {
      return cipher(Cipher.DECRYPT_MODE, sealed)
          .doFinal(sealed, SALT + IV, sealed.length - SALT - IV);
    } catch (AEADBadTagException e) {
      throw undecryptable("the password is wrong, or the body was changed or cut short", e);
    } catch (GeneralSecurityException e) {
      throw undecryptable(e.toString(), e);
    }
  }

  private static BodyException undecryptable(String reason, @Nullable Throwable cause) {
    return new BodyException("The body cannot be decrypted: " + reason + ".", cause);
  }

  private Cipher cipher(int mode, byte[] sealed) throws GeneralSecurityException {
    PBEKeySpec derivation = new PBEKeySpec(password, Arrays.copyOf(sealed, SALT), ROUNDS, 256);
    byte[] key =
        SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
            .generateSecret(derivation)
            .getEncoded();
    Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
    cipher.init(
        mode, new SecretKeySpec(key, "AES"), new GCMParameterSpec(TAG * 8, sealed, SALT, IV));
    return cipher;
  }

  @Override
  public Headers headers() {
    return HEADERS;
  }
}
