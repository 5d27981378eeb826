/**
 * Argument checks, and the wording and passing on of failures. Not API: it may change in any
 * release.
 */
@NullMarked
package dev.belfry.checks;

import org.jspecify.annotations.NullMarked;
