/**
 * What a resource has beside its calls: its threads and timers, and the publisher of its events.
 *
 * <p>May touch: {@code access}, the public value types, and {@code events}. Not API.
 */
@NullMarked
package dev.belfry.http.resource;

import org.jspecify.annotations.NullMarked;
