/**
 * Copies the arguments of events, deeply.
 *
 * <p>May touch: {@code spi} and the public value types. Not API.
 */
@NullMarked
package dev.belfry.events.copy;

import org.jspecify.annotations.NullMarked;
