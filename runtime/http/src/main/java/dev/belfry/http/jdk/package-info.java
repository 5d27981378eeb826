/**
 * The transport on the JDK's own client. It sees a call only as {@code Transport.Exchange} shows
 * it.
 *
 * <p>May touch: {@code body}, {@code transports}, {@code resource}, {@code access} and the public
 * value types. Not API.
 */
@NullMarked
package dev.belfry.http.jdk;

import org.jspecify.annotations.NullMarked;
