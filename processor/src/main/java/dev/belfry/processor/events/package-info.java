/** Reads {@code @Events} interfaces, and writes their emitters and payload records. */
@NullMarked
package dev.belfry.processor.events;

import org.jspecify.annotations.NullMarked;
