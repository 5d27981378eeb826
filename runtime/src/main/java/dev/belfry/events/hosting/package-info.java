/**
 * What plugins may do to a bus, and a user may not.
 *
 * <p>May touch: {@code handle} and all that it may, and the public classes. Not API.
 */
@NullMarked
package dev.belfry.events.hosting;

import org.jspecify.annotations.NullMarked;
