/**
 * Lets the machinery reach what the public values keep to themselves.
 *
 * <p>May touch: the public value types and {@code syntax}. Not API.
 */
@NullMarked
package dev.belfry.http.access;

import org.jspecify.annotations.NullMarked;
