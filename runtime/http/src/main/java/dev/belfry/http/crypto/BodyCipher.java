package dev.belfry.http.crypto;

import dev.belfry.http.BodyException;
import dev.belfry.http.Headers;

/**
 * Encrypts bodies into the bytes that are sent, and decrypts the bytes that are received.
 *
 * <pre>{@code
 * BodyCipher cipher = BodyCipher.password(secret);
 * byte[] plain = cipher.decrypt(cipher.encrypt(bytes));
 * }</pre>
 */
public interface BodyCipher {
  /**
   * Returns a cipher that is compatible with NGN's crypto: AES-256-GCM, sent as base64, with a key
   * derived from the password by 10,000 rounds of PBKDF2. That few rounds do little against
   * guessing, so use a long, random password.
   *
   * @throws IllegalArgumentException if the password is blank
   */
  static BodyCipher password(String password) {
    return new PasswordCipher(password);
  }

  /**
   * Encrypts a body.
   *
   * @throws BodyException if it cannot be encrypted, as when the JVM lacks the algorithm
   */
  byte[] encrypt(byte[] plain);

  /**
   * Decrypts a body.
   *
   * @throws BodyException if it was changed or cut short, or was encrypted with another key
   */
  byte[] decrypt(byte[] encrypted);

  /** Returns the headers that describe an encrypted body. */
  Headers headers();
}
