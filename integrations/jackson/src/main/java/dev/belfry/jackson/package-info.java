/**
 * Jackson 3 as Belfry's codec, and as a copier of events.
 *
 * <p>A null mapper throws {@link IllegalArgumentException}.
 */
@NullMarked
package dev.belfry.jackson;

import org.jspecify.annotations.NullMarked;
