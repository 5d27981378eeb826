/**
 * Lets the machinery reach what the public values keep to themselves.
 *
 * <p>May touch: {@code syntax}, {@code codec} and the public value types. Not API.
 */
@NullMarked
package dev.belfry.http.access;

import org.jspecify.annotations.NullMarked;
