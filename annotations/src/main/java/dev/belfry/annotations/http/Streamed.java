package dev.belfry.annotations.http;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Settings of a method that returns a stream of events. Such a method needs this only to change
 * them.
 *
 * <pre>{@code
 * @Streamed(until = "[DONE]", failOn = "error")
 * @Post("/answers")
 * EventStream<Chunk> ask(@Body Question question);
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.METHOD)
public @interface Streamed {
  /**
   * The data of the event that ends the stream. That event is not handed over. A stream that ends
   * without it throws.
   *
   * @return the exact text, or an empty string for none
   */
  String until() default "";

  /**
   * The names of the events that mean failure. One of them ends the stream with an exception that
   * has its data.
   *
   * @return the names, such as {@code error}
   */
  String[] failOn() default {};

  /**
   * Whether the request is sent again when the stream ends or breaks. A POST or a PATCH must also
   * be {@link Idempotent}.
   *
   * @return true to reconnect
   */
  boolean reconnect() default false;

  /**
   * The most bytes that the data of one event may have.
   *
   * @return the limit, which by default is 16 MiB
   */
  int maxEventSize() default 16 << 20;
}
