/**
 * Runs a call: prepares it, takes it through the interceptors and redirects to a transport, and
 * ends it on time.
 *
 * <p>May touch: every room of {@code http} but {@code jdk} and {@code transports}. Not API.
 */
@NullMarked
package dev.belfry.http.call;

import org.jspecify.annotations.NullMarked;
