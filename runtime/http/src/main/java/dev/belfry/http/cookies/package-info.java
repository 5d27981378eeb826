/**
 * Keeps the cookies that responses set, and finds those of a request.
 *
 * <p>May touch: {@code syntax} and the public value types. Not API.
 */
@NullMarked
package dev.belfry.http.cookies;

import org.jspecify.annotations.NullMarked;
