/**
 * Encrypted and signed bodies. {@link dev.belfry.http.crypto.BodySecurity} applies them to a
 * resource's calls, and the other types work alone too, so that a server can do its side.
 */
@NullMarked
package dev.belfry.http.crypto;

import org.jspecify.annotations.NullMarked;
