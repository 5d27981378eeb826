/**
 * What Belfry's own transports share: proxies, logins and the care of pooled sockets. Not API: it
 * may change in any release.
 */
@NullMarked
package dev.belfry.http.transports;

import org.jspecify.annotations.NullMarked;
