/**
 * Looks after buses that have queued events: executors that do not answer, queues that stand still,
 * and the exit of the JVM.
 *
 * <p>May touch: {@code queue}. Not API.
 */
@NullMarked
package dev.belfry.events.watch;

import org.jspecify.annotations.NullMarked;
