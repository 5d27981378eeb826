/**
 * HTTP resources. Start with {@link dev.belfry.http.Resource}, which is both what generated clients
 * run on and a plain client.
 *
 * <p>A refused argument throws {@link java.lang.IllegalArgumentException}; a call that fails throws
 * {@link dev.belfry.http.HttpException}.
 */
@NullMarked
package dev.belfry.http;

import org.jspecify.annotations.NullMarked;
