/**
 * The grammar of event names and patterns, shared by the runtime and the processor. Not API: it may
 * change in any release.
 */
@NullMarked
package dev.belfry.events.names;

import org.jspecify.annotations.NullMarked;
