package dev.belfry.http;

/**
 * Gives the text of a value in a path, a query, a header, a form or a part. Name the class in a
 * {@code @WireFormat}. One instance serves many threads.
 *
 * <pre>{@code
 * class EpochSeconds implements ValueFormatter<Instant> {
 *   public String format(Instant time) { return Long.toString(time.getEpochSecond()); }
 * }
 * }</pre>
 *
 * @param <T> the type of the values, which may not be generic
 */
public interface ValueFormatter<T> {
  /** Returns the text, which is encoded afterwards. */
  String format(T value);
}
