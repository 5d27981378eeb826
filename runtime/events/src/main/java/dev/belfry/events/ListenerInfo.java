package dev.belfry.events;

/**
 * A description of one subscription.
 *
 * @param pattern what it listens to: the pattern as written, or else the names of its events
 * @param listener the object that was subscribed
 * @param order its place among the listeners, lowest first
 * @param once whether it ends after one event
 */
public record ListenerInfo(String pattern, Object listener, int order, boolean once) {}
