/**
 * Safeguards that every part shares: argument checks, the wording and passing on of failures, and
 * threads that leak nothing.
 *
 * <p>May touch: the JDK. Not API.
 */
@NullMarked
package dev.belfry.checks;

import org.jspecify.annotations.NullMarked;
