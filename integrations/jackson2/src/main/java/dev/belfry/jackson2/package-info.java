/**
 * Jackson 2 as Belfry's codec.
 *
 * <p>A null argument to a {@code create} method throws {@link IllegalArgumentException}.
 */
@NullMarked
package dev.belfry.jackson2;

import org.jspecify.annotations.NullMarked;
