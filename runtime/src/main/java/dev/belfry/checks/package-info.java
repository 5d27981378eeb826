/**
 * Safeguards that every part shares: argument checks, the wording and passing on of failures, and
 * threads that leak nothing. Not API: it may change in any release.
 */
@NullMarked
package dev.belfry.checks;

import org.jspecify.annotations.NullMarked;
