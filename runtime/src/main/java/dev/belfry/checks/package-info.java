/** Argument checks and the wording of their messages. Not API: it may change in any release. */
@NullMarked
package dev.belfry.checks;

import org.jspecify.annotations.NullMarked;
