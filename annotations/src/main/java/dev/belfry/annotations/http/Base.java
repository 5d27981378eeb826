package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Sends one method's requests, or those of a whole interface, to a logical base. The resource's
 * rules say where that is, so one client moves between environments by rules alone.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Base {
  /**
   * The base.
   *
   * @return a name that a rule matches, such as {@code billing}
   */
  String value();
}
