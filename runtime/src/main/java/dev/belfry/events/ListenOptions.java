package dev.belfry.events;

/**
 * How a listener is called. Immutable: each method returns a changed copy.
 *
 * <pre>{@code
 * orders.on(ListenOptions.defaults().order(-1)).placed(audit::record);
 * }</pre>
 */
public final class ListenOptions {
  private static final ListenOptions DEFAULTS = new ListenOptions(0);

  final int order;

  private ListenOptions(int order) {
    this.order = order;
  }

  /** Returns the options of a listener that is given none. */
  public static ListenOptions defaults() {
    return DEFAULTS;
  }

  /** Sets the listener's place: the lowest runs first, and the default is 0. */
  public ListenOptions order(int order) {
    return new ListenOptions(order);
  }
}
