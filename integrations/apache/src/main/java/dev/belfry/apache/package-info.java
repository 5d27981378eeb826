/**
 * Apache HttpClient 5 as Belfry's transport.
 *
 * <p>A null argument to a {@code create} method throws {@link IllegalArgumentException}.
 */
@NullMarked
package dev.belfry.apache;

import org.jspecify.annotations.NullMarked;
