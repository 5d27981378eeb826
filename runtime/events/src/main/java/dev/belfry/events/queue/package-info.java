/**
 * Bounded queues that run their tasks one at a time, and the ways to wait for them without a
 * deadlock. A task is opaque here.
 *
 * <p>May touch: the JDK and {@code support}. Not API.
 */
@NullMarked
package dev.belfry.events.queue;

import org.jspecify.annotations.NullMarked;
