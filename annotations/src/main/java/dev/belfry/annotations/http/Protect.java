package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Sets the protection of one method, or each of an interface, in place of the resource's. A step
 * for which the resource has no key fails the call.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Protect {
  /**
   * The steps.
   *
   * @return all that apply; none sends and takes bodies as they are
   */
  Protection[] value();
}
