/**
 * Emitters for the runtime's own events, which cannot be generated because the processor depends on
 * the runtime.
 *
 * <p>May touch: {@code hosting} and all that it may, and {@code codec}. Not API.
 */
@NullMarked
package dev.belfry.events.builtin;

import org.jspecify.annotations.NullMarked;
