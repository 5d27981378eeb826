/**
 * Emitters for the runtime's own events, which cannot be generated because the processor depends on
 * the runtime. Not API: it may change in any release.
 */
@NullMarked
package dev.belfry.events.builtin;

import org.jspecify.annotations.NullMarked;
