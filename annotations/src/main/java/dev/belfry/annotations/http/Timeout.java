package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Gives one method, or each of an interface, a time limit other than the resource's.
 *
 * <pre>{@code
 * @Timeout(millis = 120_000)
 * @Get("/reports/yearly")
 * Report yearly();
 * }</pre>
 *
 * <p>A call that takes longer fails with {@code CallTimeoutException}.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Timeout {
  /**
   * The limit for the whole call, body included.
   *
   * @return milliseconds, at least 1
   */
  long millis();
}
