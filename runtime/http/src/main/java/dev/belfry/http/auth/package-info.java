/**
 * What says who is calling: credentials, tokens and their timers. Nothing here knows of a call
 * beyond an interceptor's chain.
 *
 * <p>May touch: {@code resource}, {@code access}, {@code syntax} and the public value types. Not
 * API.
 */
@NullMarked
package dev.belfry.http.auth;

import org.jspecify.annotations.NullMarked;
