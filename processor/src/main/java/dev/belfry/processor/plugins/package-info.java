/** Reads {@code @Plugin} classes, and writes their descriptors and service entries. */
@NullMarked
package dev.belfry.processor.plugins;

import org.jspecify.annotations.NullMarked;
