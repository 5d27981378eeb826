/**
 * Bodies: building a request's, and reading, decompressing and decoding a response's. Nothing here
 * knows of a call.
 *
 * <p>May touch: {@code access}, {@code syntax}, {@code codec} and the public value types. Not API.
 */
@NullMarked
package dev.belfry.http.body;

import org.jspecify.annotations.NullMarked;
