/**
 * The event bus. Start with {@link dev.belfry.events.Emitter}, which generated emitters extend, and
 * {@link dev.belfry.events.Bus}, which several of them can share.
 *
 * <p>Every method is safe to call from any thread. A refused argument, null included, throws {@link
 * java.lang.IllegalArgumentException}.
 */
@NullMarked
package dev.belfry.events;

import org.jspecify.annotations.NullMarked;
