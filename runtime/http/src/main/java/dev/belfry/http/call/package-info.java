/**
 * Runs a call: prepares it, takes it through the interceptors and redirects to a transport, and
 * ends it on time.
 *
 * <p>May touch: {@code settings}, {@code streams}, {@code cookies}, {@code transports} and all that
 * they may. Not API.
 */
@NullMarked
package dev.belfry.http.call;

import org.jspecify.annotations.NullMarked;
