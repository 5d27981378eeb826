/**
 * What the other parts of Belfry need of a bus, and a user may not do. That includes emitters for
 * their own events, which cannot be generated because the processor depends on them.
 *
 * <p>May touch: {@code handle} and all that it may, {@code codec} and the public classes. Not API.
 */
@NullMarked
package dev.belfry.events.hosting;

import org.jspecify.annotations.NullMarked;
