package dev.belfry.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Runs the listeners of an event that returns a {@code CompletionStage} one after another: each is
 * called when the stage of the one before has completed, and a failure ends the run. Without it,
 * all are called at once and their stages run in parallel.
 *
 * <pre>{@code
 * @Sequential
 * CompletableFuture<String> reserve(String item);
 * }</pre>
 *
 * <p>It is a compile error on an event that returns no stage.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.METHOD)
public @interface Sequential {}
