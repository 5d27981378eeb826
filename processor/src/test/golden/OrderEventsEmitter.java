package shop;

import dev.belfry.codec.DataType;
import dev.belfry.events.Bus;
import dev.belfry.events.Emitter;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Results;
import dev.belfry.events.Schema;
import dev.belfry.events.Subscription;
import dev.belfry.spi.DispatchTable;
import dev.belfry.spi.Generated;
import dev.belfry.spi.Row;
import dev.belfry.spi.Slot;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Emits the events of {@link OrderEvents}, and takes their listeners.
 *
 * <p>What happens to an order.
 */
@SuppressWarnings("NullAway")
@Generated("dev.belfry.processor.events.EventsProcessor")
public final class OrderEventsEmitter extends Emitter<OrderEventsPayload> {
  private static final PlacedRow PLACED_ROW = new PlacedRow();

  private static final CouponRow COUPON_ROW = new CouponRow();

  private static final DispatchTable TABLE = new DispatchTable(OrderEvents.class, "order", "1.0.0",
      PLACED_ROW, COUPON_ROW);

  private Slot<OrderEventsPayload.Placed, PlacedListener> placedSlot;

  private Slot<OrderEventsPayload.Coupon, CouponListener> couponSlot;

  private Emit emit;

  private OrderEventsEmitter() {
    super(TABLE);
  }

  private OrderEventsEmitter(Bus bus) {
    super(bus, TABLE);
  }

  /**
   * Makes an emitter on a bus of its own.
   *
   * @return the new emitter
   */
  public static OrderEventsEmitter create() {
    return new OrderEventsEmitter();
  }

  /**
   * Returns the one emitter of this schema on a bus.
   *
   * @param bus the bus
   * @return its emitter, which is made on first use
   */
  public static OrderEventsEmitter of(Bus bus) {
    OrderEventsEmitter existing = existing(bus, OrderEventsEmitter.class);
    return existing != null ? existing : adopt(OrderEventsEmitter.class, new OrderEventsEmitter(bus));
  }

  /**
   * Adds a listener.
   *
   * @return a view with a method for each event
   */
  public On on() {
    return on(ListenOptions.defaults());
  }

  /**
   * Adds a listener.
   *
   * @param options how it is called
   * @return a view with a method for each event
   */
  public On on(ListenOptions options) {
    return new On(options, false);
  }

  /**
   * Adds a listener that hears one emit, and no more.
   *
   * @return a view with a method for each event
   */
  public On once() {
    return once(ListenOptions.defaults());
  }

  /**
   * Adds a listener that hears one emit, and no more.
   *
   * @param options how it is called
   * @return a view with a method for each event
   */
  public On once(ListenOptions options) {
    return new On(options, true);
  }

  /**
   * Makes an object a listener of every event.
   *
   * @param listener the object
   * @return the subscription to all of them
   */
  public Subscription subscribe(OrderEvents listener) {
    return subscribe(ListenOptions.defaults(), listener);
  }

  /**
   * Makes an object a listener of every event.
   *
   * @param options how it is called
   * @param listener the object
   * @return the subscription to all of them
   */
  public Subscription subscribe(ListenOptions options, OrderEvents listener) {
    return listenToAll(options, listener);
  }

  /**
   * Emits an event. One with a return type gives the first answer, if any.
   *
   * @return an implementation of the schema, through which nobody can listen
   */
  public OrderEvents emit() {
    var made = this.emit;
    if (made == null) {
      made = new Emit();
      this.emit = made;
    }
    return made;
  }

  /**
   * Emits an event at once, and gathers every answer.
   *
   * @return a view with a method for each event
   */
  public Collect collect() {
    return new Collect();
  }

  /**
   * Queues an event. The events of a bus keep their order.
   *
   * @return a view with a method for each event
   */
  public Async emitAsync() {
    return new Async();
  }

  /**
   * Overrides the bus's choice of copies for what is emitted through the result.
   *
   * @param copies whether each listener gets its own copy of the arguments
   * @return an emitter with the same listeners
   */
  public OrderEventsEmitter withCopies(boolean copies) {
    return of(bus().withCopies(copies));
  }

  private Slot<OrderEventsPayload.Placed, PlacedListener> placedSlot() {
    var made = this.placedSlot;
    if (made == null) {
      made = slot(PLACED_ROW);
      this.placedSlot = made;
    }
    return made;
  }

  private Slot<OrderEventsPayload.Coupon, CouponListener> couponSlot() {
    var made = this.couponSlot;
    if (made == null) {
      made = slot(COUPON_ROW);
      this.couponSlot = made;
    }
    return made;
  }

  /**
   * A listener of order.placed.
   */
  @FunctionalInterface
  public interface PlacedListener {
    /**
     * Hears order.placed. An order was accepted.
     *
     * @param id the order's number
     * @param cents the event's cents
     */
    void placed(String id, int cents);
  }

  /**
   * A listener of order.coupon.
   */
  @FunctionalInterface
  public interface CouponListener {
    /**
     * Hears order.coupon.
     *
     * @param items the event's items
     * @return this listener's answer, if it has one
     * @throws IOException if a listener throws it
     */
    Optional<String> coupon(List<String> items) throws IOException;
  }

  /**
   * Adds a typed listener to an event.
   */
  public final class On {
    private final ListenOptions options;

    private final boolean once;

    private On(ListenOptions options, boolean once) {
      this.options = options;
      this.once = once;
    }

    /**
     * Listens to order.placed. An order was accepted.
     *
     * @param listener what to call
     * @return its subscription
     */
    public Subscription placed(PlacedListener listener) {
      return listen(PLACED_ROW, options, once, listener);
    }

    /**
     * Listens to order.coupon.
     *
     * @param listener what to call
     * @return its subscription
     */
    public Subscription coupon(CouponListener listener) {
      return listen(COUPON_ROW, options, once, listener);
    }
  }

  /**
   * Emits an event and gathers every answer.
   */
  public final class Collect {
    private Collect() {
    }

    /**
     * Emits order.placed. An order was accepted.
     *
     * @param id the order's number
     * @param cents the event's cents
     * @return the answers, in listener order
     */
    public Results<Void> placed(String id, int cents) {
      return placedSlot().collect(new OrderEventsPayload.Placed(id, cents));
    }

    /**
     * Emits order.coupon.
     *
     * @param items the event's items
     * @return the answers, in listener order
     * @throws IOException if a listener throws it
     */
    public Results<String> coupon(List<String> items) throws IOException {
      return couponSlot().collect(new OrderEventsPayload.Coupon(items));
    }
  }

  /**
   * Queues an event.
   */
  public final class Async {
    private Async() {
    }

    /**
     * Queues order.placed. An order was accepted.
     *
     * @param id the order's number
     * @param cents the event's cents
     * @return a future that completes when every listener has
     */
    public CompletableFuture<Void> placed(String id, int cents) {
      return placedSlot().enqueue(new OrderEventsPayload.Placed(id, cents));
    }

    /**
     * Queues order.coupon.
     *
     * @param items the event's items
     * @return a future that completes when every listener has
     */
    public CompletableFuture<Results<String>> coupon(List<String> items) {
      return couponSlot().enqueue(new OrderEventsPayload.Coupon(items));
    }
  }

  /**
   * Calls the listeners. The same lines are repeated on purpose, here and in each row's emit
   * method. The JIT inlines a call only where it has met one or two classes, so each of the
   * first listeners gets a call site of its own. A loop would have one for them all.
   */
  private class Emit implements OrderEvents {
    Emit() {
    }

    @Override
    public void placed(String id, int cents) {
      var slot = placedSlot();
      var listeners = slot.tuned();
      if (listeners == null || listeners.size() > 4) {
        PlacedRow.emit(slot, id, cents);
        return;
      }
      int turn = 0;
      PlacedListener listener = null;
      try {
        listener = listeners.at(turn++);
        if (listener != null) listener.placed(id, cents);
        if (listeners.size() > 1) {
          listener = listeners.at(turn++);
          if (listener != null) listener.placed(id, cents);
          listener = listeners.at(turn++);
          if (listener != null) listener.placed(id, cents);
          listener = listeners.at(turn++);
          if (listener != null) listener.placed(id, cents);
        }
      } catch (Throwable failure) {
        slot.recover(new OrderEventsPayload.Placed(id, cents), listeners, turn, listener, failure);
      }
    }

    @Override
    public Optional<String> coupon(List<String> items) throws IOException {
      var slot = couponSlot();
      var listeners = slot.tuned();
      if (listeners == null || listeners.size() > 4) {
        String answer = CouponRow.emit(slot, items);
        return Optional.ofNullable(answer);
      }
      String answer = null;
      int turn = 0;
      CouponListener listener = null;
      try {
        listener = listeners.at(turn++);
        if (listener != null) answer = slot.firstPresent(answer, listener.coupon(items));
        if (listeners.size() > 1) {
          listener = listeners.at(turn++);
          if (listener != null) answer = slot.firstPresent(answer, listener.coupon(items));
          listener = listeners.at(turn++);
          if (listener != null) answer = slot.firstPresent(answer, listener.coupon(items));
          listener = listeners.at(turn++);
          if (listener != null) answer = slot.firstPresent(answer, listener.coupon(items));
        }
      } catch (Throwable failure) {
        answer = slot.first(answer, slot.recover(new OrderEventsPayload.Coupon(items),
            listeners, turn, listener, failure));
      }
      return Optional.ofNullable(answer);
    }
  }

  private static final class PlacedRow extends Row<OrderEventsPayload.Placed, PlacedListener> {
    PlacedRow() {
      super("order.placed", 0);
    }

    @Override
    public Class<OrderEventsPayload.Placed> payloadType() {
      return OrderEventsPayload.Placed.class;
    }

    @Override
    public Schema.Entry describe() {
      return entry("An order was accepted.", parameter("id", DataType.of(String.class)),
          parameter("cents", DataType.of(int.class)));
    }

    @Override
    public OrderEventsPayload.Placed payload(Object[] args) {
      expect(args, 2);
      return new OrderEventsPayload.Placed(reference(args, 0, String.class),
          primitive(args, 1, Integer.class));
    }

    @Override
    public Object[] arguments(OrderEventsPayload.Placed payload) {
      return new Object[] {payload.id(), payload.cents()};
    }

    @Override
    public Object call(PlacedListener listener, OrderEventsPayload.Placed payload) {
      listener.placed(payload.id(), payload.cents());
      return null;
    }

    /**
     * Emits where there are many listeners, or more to do than calling them.
     */
    static void emit(Slot<OrderEventsPayload.Placed, PlacedListener> slot, String id, int cents) {
      var listeners = slot.lineup();
      if (listeners == null) {
        slot.emit(new OrderEventsPayload.Placed(id, cents));
        return;
      }
      var emit = listeners.begin(listeners.wantsPayload() ? new OrderEventsPayload.Placed(id,
          cents) : null);
      int turn = 0;
      PlacedListener listener = null;
      try {
        listener = listeners.at(turn++, emit);
        if (listener != null) listener.placed(id, cents);
        listener = listeners.at(turn++, emit);
        if (listener != null) listener.placed(id, cents);
        listener = listeners.at(turn++, emit);
        if (listener != null) listener.placed(id, cents);
        listener = listeners.at(turn++, emit);
        if (listener != null) listener.placed(id, cents);
        listener = listeners.at(turn++, emit);
        if (listener != null) listener.placed(id, cents);
        listener = listeners.at(turn++, emit);
        if (listener != null) listener.placed(id, cents);
        listener = listeners.at(turn++, emit);
        if (listener != null) listener.placed(id, cents);
        listener = listeners.at(turn++, emit);
        if (listener != null) listener.placed(id, cents);
        listener = listeners.at(turn++, emit);
        if (listener != null) listener.placed(id, cents);
        listener = listeners.at(turn++, emit);
        if (listener != null) listener.placed(id, cents);
        while (turn < listeners.size()) {
          listener = listeners.at(turn++, emit);
          if (listener != null) listener.placed(id, cents);
        }
      } catch (Throwable failure) {
        listeners.recover(new OrderEventsPayload.Placed(id, cents), emit, turn, failure);
      } finally {
        listeners.end(emit);
      }
    }

    @Override
    public PlacedListener adapt(Object subscriber) {
      return ((OrderEvents) subscriber)::placed;
    }
  }

  private static final class CouponRow extends Row<OrderEventsPayload.Coupon, CouponListener> {
    CouponRow() {
      super("order.coupon", ANSWERS | OPTIONAL);
    }

    @Override
    public Class<OrderEventsPayload.Coupon> payloadType() {
      return OrderEventsPayload.Coupon.class;
    }

    @Override
    public Schema.Entry describe() {
      return entry("", parameter("items", DataType.generic(List.class, DataType.of(String.class))));
    }

    @Override
    public OrderEventsPayload.Coupon payload(Object[] args) {
      expect(args, 1);
      return new OrderEventsPayload.Coupon(reference(args, 0, List.class));
    }

    @Override
    public Object[] arguments(OrderEventsPayload.Coupon payload) {
      return new Object[] {payload.items()};
    }

    @Override
    public Object call(CouponListener listener, OrderEventsPayload.Coupon payload) throws
        IOException {
      return listener.coupon(payload.items());
    }

    /**
     * Emits where there are many listeners, or more to do than calling them.
     */
    static String emit(Slot<OrderEventsPayload.Coupon, CouponListener> slot, List<String> items) {
      var listeners = slot.lineup();
      if (listeners == null) {
        return slot.emit(new OrderEventsPayload.Coupon(items));
      }
      var emit = listeners.begin(listeners.wantsPayload() ? new OrderEventsPayload.Coupon(items) : null);
      String answer = null;
      int turn = 0;
      CouponListener listener = null;
      try {
        listener = listeners.at(turn++, emit);
        if (listener != null) answer = slot.firstPresent(answer, listener.coupon(items));
        listener = listeners.at(turn++, emit);
        if (listener != null) answer = slot.firstPresent(answer, listener.coupon(items));
        listener = listeners.at(turn++, emit);
        if (listener != null) answer = slot.firstPresent(answer, listener.coupon(items));
        listener = listeners.at(turn++, emit);
        if (listener != null) answer = slot.firstPresent(answer, listener.coupon(items));
        listener = listeners.at(turn++, emit);
        if (listener != null) answer = slot.firstPresent(answer, listener.coupon(items));
        listener = listeners.at(turn++, emit);
        if (listener != null) answer = slot.firstPresent(answer, listener.coupon(items));
        listener = listeners.at(turn++, emit);
        if (listener != null) answer = slot.firstPresent(answer, listener.coupon(items));
        listener = listeners.at(turn++, emit);
        if (listener != null) answer = slot.firstPresent(answer, listener.coupon(items));
        listener = listeners.at(turn++, emit);
        if (listener != null) answer = slot.firstPresent(answer, listener.coupon(items));
        listener = listeners.at(turn++, emit);
        if (listener != null) answer = slot.firstPresent(answer, listener.coupon(items));
        while (turn < listeners.size()) {
          listener = listeners.at(turn++, emit);
          if (listener != null) answer = slot.firstPresent(answer, listener.coupon(items));
        }
      } catch (Throwable failure) {
        answer = slot.first(answer, listeners.recover(new OrderEventsPayload.Coupon(items),
            emit, turn, failure));
      } finally {
        listeners.end(emit);
      }
      return answer;
    }

    @Override
    public CouponListener adapt(Object subscriber) {
      return ((OrderEvents) subscriber)::coupon;
    }
  }
}
