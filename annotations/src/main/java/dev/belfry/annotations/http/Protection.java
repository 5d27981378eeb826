package dev.belfry.annotations.http;

/** A step in protecting a call's bodies. The steps always run in this order. */
public enum Protection {
  /** Encrypts the request's body. */
  ENCRYPT,
  /** Signs the request's body, as it is sent. */
  SIGN,
  /** Verifies the response's body, as it arrived. */
  VERIFY,
  /** Decrypts the response's body. */
  DECRYPT
}
