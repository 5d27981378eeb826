package dev.belfry.http.crypto;

import dev.belfry.http.BodyException;
import dev.belfry.http.Headers;

/**
 * Encrypts bodies, and decrypts them from the bytes as they travel.
 *
 * <pre>{@code
 * BodyCipher cipher = BodyCipher.password(secret);
 * byte[] plain = cipher.decrypt(cipher.encrypt(bytes));
 * }</pre>
 */
public interface BodyCipher {
  /**
   * Returns the cipher of NGN's crypto: AES-256-GCM under a key that 10,000 rounds of PBKDF2 derive
   * from the password, sent as base64. So few rounds need a long, random password.
   */
  static BodyCipher password(String password) {
    return new PasswordCipher(password);
  }

  /** Encrypts a body. */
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
