/**
 * What Belfry's own transports share: proxies, logins and the care of pooled sockets.
 *
 * <p>May touch: {@code syntax}, {@code body} and the public value types. Not API.
 */
@NullMarked
package dev.belfry.http.transports;

import org.jspecify.annotations.NullMarked;
