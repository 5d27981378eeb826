/**
 * The grammar of event names and patterns, shared by the runtime and the processor.
 *
 * <p>May touch: the JDK and {@code support}. Not API.
 */
@NullMarked
package dev.belfry.events.names;

import org.jspecify.annotations.NullMarked;
