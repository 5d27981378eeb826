package dev.belfry.events;

/**
 * A failure, as {@link Bus#onError error listeners} see it.
 *
 * @param eventName the event that was being delivered
 * @param listener the object that was subscribed
 * @param cause what it threw
 */
public record ListenerFailure(String eventName, Object listener, Throwable cause) {}
