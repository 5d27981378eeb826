/**
 * Versions, version ranges, and the host that starts and stops versioned plugins.
 *
 * <p>The name of a host, plugin or component has up to 256 letters, digits and characters from
 * {@code _$@./-}, and does not start with a dot, slash or hyphen.
 *
 * <p>A null argument throws {@link IllegalArgumentException}. A null list, component type or
 * argument of {@code compareTo} throws {@link NullPointerException}, and the event records check
 * nothing.
 */
@NullMarked
package dev.belfry.plugins;

import org.jspecify.annotations.NullMarked;
