package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Sends one method's requests, or those of a whole interface, to a server that is known by a name.
 * The resource's rules give the name a URL, so the same client works in every environment.
 *
 * <pre>{@code
 * @Base("billing")
 * @HttpResource("/invoices")
 * public interface Invoices { ... }
 *
 * api.settings().rules(List.of(Rule.forBase("billing").origin("https://billing.example.com")));
 * }</pre>
 *
 * <p>A call fails with {@link IllegalArgumentException} if no rule gives the name a URL.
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
