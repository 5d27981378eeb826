/**
 * Who hears what. {@code ListenerRegistry} owns the one lock, and every change goes through it.
 * Nothing here calls a listener.
 *
 * <p>May touch: {@code setup}, {@code report}, {@code queue}, {@code names}, {@code spi} and the
 * public value types. Not API.
 */
@NullMarked
package dev.belfry.events.listeners;

import org.jspecify.annotations.NullMarked;
