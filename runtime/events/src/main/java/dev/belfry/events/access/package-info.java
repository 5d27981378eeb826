/**
 * Lets the machinery make the public values whose constructors are hidden, and says what an {@code
 * Event} asks of it.
 *
 * <p>May touch: the public value types. Not API.
 */
@NullMarked
package dev.belfry.events.access;

import org.jspecify.annotations.NullMarked;
