package dev.belfry.http;

/**
 * One event of an {@link EventStream}.
 *
 * @param <T> the type that its data is read as
 * @param name what the server has called it, or else {@code message}
 * @param data its data
 * @param id the last id that the server has given, with this event or before it; empty if none
 */
public record ServerEvent<T>(String name, T data, String id) {}
