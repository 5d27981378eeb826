/**
 * Gson as Belfry's codec.
 *
 * <p>A null argument to a {@code create} method throws {@link IllegalArgumentException}.
 */
@NullMarked
package dev.belfry.gson;

import org.jspecify.annotations.NullMarked;
