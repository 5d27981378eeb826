package dev.belfry.events;

/**
 * A failure, as {@link Bus#onError error listeners} see it.
 *
 * @param eventName the event that was being delivered
 * @param listener the object that was subscribed; or a description, if the failure is no listener's
 * @param cause what it threw
 */
public record ListenerFailure(String eventName, Object listener, Throwable cause) {}
