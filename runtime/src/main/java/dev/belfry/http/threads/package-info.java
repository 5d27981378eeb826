/**
 * The threads and timers of a resource.
 *
 * <p>May touch: the JDK and {@code checks}. Not API.
 */
@NullMarked
package dev.belfry.http.threads;

import org.jspecify.annotations.NullMarked;
