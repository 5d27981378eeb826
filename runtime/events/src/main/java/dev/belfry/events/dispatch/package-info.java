/**
 * The general path: takes an emit to its listeners, at once or through a queue, and keeps the
 * history.
 *
 * <p>May touch: {@code listeners} and all that it may, {@code access} and {@code copy}. Not API.
 */
@NullMarked
package dev.belfry.events.dispatch;

import org.jspecify.annotations.NullMarked;
