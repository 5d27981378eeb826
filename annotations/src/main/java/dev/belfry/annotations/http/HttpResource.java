package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares an HTTP resource. Each abstract method, own or inherited, is one request.
 *
 * <pre>{@code
 * @HttpResource("/repos/{owner}/{repo}")
 * public interface Issues {
 *   @Get("/issues/{number}")
 *   Optional<Issue> find(String owner, String repo, int number);
 * }
 *
 * IssuesClient.of(api).find("a b", "c", 7);   // GET <base>/repos/a%20b/c/issues/7
 * }</pre>
 *
 * <p>In a path, {@code {name}} or {@code /:name} is one encoded segment, and {@code {+name}} keeps
 * its slashes. A variable takes the parameter of its name, or the one marked {@link Path}.
 *
 * <p>A method blocks until the response arrives, unless it returns a {@code CompletableFuture}. A
 * failed call throws an unchecked {@code HttpException}, or fails the future with it. A status
 * other than 2xx is such a failure, except that a method which returns {@code Response} accepts any
 * status, and one which returns {@code Optional} is empty for 404.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface HttpResource {
  /**
   * The path that every method's path follows.
   *
   * @return the prefix, or an empty string for none
   */
  String value() default "";

  /**
   * The name under which a framework finds its settings, such as {@code billing-api}. It has small
   * letters and digits, with dashes between.
   *
   * @return the name, or an empty string to take it from the interface's simple name
   */
  String name() default "";
}
