/**
 * What a resource has beside its calls: its threads and timers, the publisher of its events, and
 * what it finds on the class path.
 *
 * <p>May touch: {@code access}, {@code transports}, {@code codec}, the public value types, and
 * {@code events}. Not API.
 */
@NullMarked
package dev.belfry.http.resource;

import org.jspecify.annotations.NullMarked;
