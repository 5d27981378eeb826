/** Versions, version ranges, and the host that starts and stops versioned plugins. */
@NullMarked
package dev.belfry.plugins;

import org.jspecify.annotations.NullMarked;
