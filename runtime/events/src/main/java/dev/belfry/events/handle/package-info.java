/**
 * What stands right behind the public classes: it puts the parts of a bus together, and turns each
 * method of {@code Bus} and {@code Emitter} into work for them.
 *
 * <p>May touch: {@code closing} and all that it may. Not API.
 */
@NullMarked
package dev.belfry.events.handle;

import org.jspecify.annotations.NullMarked;
