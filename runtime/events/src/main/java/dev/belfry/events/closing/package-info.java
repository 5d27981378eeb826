/**
 * Every close that is made on a user's behalf: of buses, views, plugins and bridges. It lets the
 * queued events through until a time limit, and then retires the listeners, so that whatever they
 * are still owed is a drop.
 *
 * <p>May touch: {@code dispatch} and all that it may. Not API.
 */
@NullMarked
package dev.belfry.events.closing;

import org.jspecify.annotations.NullMarked;
