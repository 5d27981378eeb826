package dev.belfry.events.access;

import dev.belfry.events.Event;

/**
 * Given as the listener of a {@code ListenerFailure}, so that it knows its event. That record can
 * have no further component, since users' patterns take it apart.
 */
public record FailedTurn(Object listener, Event<?> event) {}
