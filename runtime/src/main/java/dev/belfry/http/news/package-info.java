/**
 * Publishes what a resource has to tell on its bus.
 *
 * <p>May touch: {@code access}, the public value types, and {@code events}. Not API.
 */
@NullMarked
package dev.belfry.http.news;

import org.jspecify.annotations.NullMarked;
