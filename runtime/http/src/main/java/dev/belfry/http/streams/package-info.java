/**
 * Streams of events: the parser, the reader that reconnects, and its publisher. Nothing here knows
 * how a call is made.
 *
 * <p>May touch: {@code body}, all that it may, and {@code codec.json}. Not API.
 */
@NullMarked
package dev.belfry.http.streams;

import org.jspecify.annotations.NullMarked;
