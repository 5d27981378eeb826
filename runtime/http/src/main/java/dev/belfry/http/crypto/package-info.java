/**
 * Encrypted and signed bodies. {@link dev.belfry.http.crypto.BodySecurity} applies them to a
 * resource's calls, and the other types work alone too, so that a server can do its side.
 *
 * <p>A null argument throws {@link IllegalArgumentException} unless it is {@code @Nullable}. The
 * exceptions are {@link dev.belfry.http.crypto.BodySecurity#byDefault}, which throws {@link
 * NullPointerException}, and the constructor of {@link dev.belfry.http.crypto.RsaKeys}, which
 * checks nothing.
 */
@NullMarked
package dev.belfry.http.crypto;

import org.jspecify.annotations.NullMarked;
