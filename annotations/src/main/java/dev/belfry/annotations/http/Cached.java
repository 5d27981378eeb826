package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Sets how one method's requests, or those of a whole interface, use the resource's {@code Cache}
 * interceptor. Without that interceptor it has no effect.
 *
 * <pre>{@code
 * @Cached(CacheMode.REVALIDATE)
 * @Get("/prices")
 * List<Price> prices();
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Cached {
  /**
   * The mode.
   *
   * @return how the cache is used
   */
  CacheMode value();
}
