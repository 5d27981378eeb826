/**
 * What plugins and generated code may do to a bus, and a user may not.
 *
 * <p>May touch: the public classes, and every room of {@code events} but {@code builtin}. Not API.
 */
@NullMarked
package dev.belfry.events.hosting;

import org.jspecify.annotations.NullMarked;
