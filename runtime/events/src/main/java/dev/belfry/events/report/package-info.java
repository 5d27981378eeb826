/**
 * Who is told what: error listeners and the other hooks, the error policy, statistics, and the
 * guard against runaway nesting.
 *
 * <p>May touch: {@code access} and the public value types. Not API.
 */
@NullMarked
package dev.belfry.events.report;

import org.jspecify.annotations.NullMarked;
