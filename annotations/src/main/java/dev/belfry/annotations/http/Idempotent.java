package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Says that a request can safely arrive twice, so that a POST or a PATCH may be retried.
 *
 * <pre>{@code
 * @Idempotent
 * @Post("/search")
 * List<Issue> search(@Body Filter filter);
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Idempotent {}
