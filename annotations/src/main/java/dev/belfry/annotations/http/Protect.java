package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Chooses how the bodies of one method, or of a whole interface, are encrypted and signed, in place
 * of the default steps of the resource's {@code BodySecurity}.
 *
 * <pre>{@code
 * @Protect({Protection.SIGN, Protection.VERIFY})
 * @Post("/payments")
 * Receipt pay(@Body Payment payment);
 * }</pre>
 *
 * <p>If the resource has no key for a step, the call fails with {@code BodyException} and is not
 * sent.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Protect {
  /**
   * The steps.
   *
   * @return every step that applies, or an empty array to leave bodies unprotected
   */
  Protection[] value();
}
