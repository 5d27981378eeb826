/**
 * Who hears what. {@link dev.belfry.events.listeners.ListenerRegistry} owns the one lock, and every
 * change goes through it. Nothing here calls a listener.
 *
 * <p>May touch: {@code setup}, {@code report}, {@code queue}, {@code access}, {@code names} and
 * {@code spi}. Not API.
 */
@NullMarked
package dev.belfry.events.listeners;

import org.jspecify.annotations.NullMarked;
