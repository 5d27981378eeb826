/**
 * Types as values, and the interface through which a JSON library reads and writes them.
 *
 * <p>A null argument throws {@link IllegalArgumentException} unless it is {@code @Nullable}. A null
 * among the type arguments of {@link dev.belfry.codec.DataType#generic} throws {@link
 * NullPointerException}.
 */
@NullMarked
package dev.belfry.codec;

import org.jspecify.annotations.NullMarked;
