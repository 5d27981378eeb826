package dev.belfry.spi;

import dev.belfry.codec.DataType;
import dev.belfry.events.Schema;
import dev.belfry.support.Wording;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One event's row in a dispatch table: the direct calls that stand in for reflection.
 *
 * @param <P> the event's payload record
 * @param <L> its typed listener
 */
public abstract class Row<P, L> {
  private final String name;
  private final int traits;
  private final List<String> segments;

  /** The trait of an event whose listeners give an answer. */
  public static final int ANSWERS = 1;

  /** The trait of an event whose listeners wrap their answer in an {@code Optional}. */
  public static final int OPTIONAL = 2;

  /** The trait of an event whose listeners answer later, through a {@code CompletionStage}. */
  public static final int STAGE = 4;

  /** The trait of an event marked {@code @Sequential}. */
  public static final int SEQUENTIAL = 8;

  /** The trait of an event marked {@code @Sticky}. */
  public static final int STICKY = 16;

  /** Makes the row of the event with this full name, and these traits or-ed together. */
  protected Row(String name, int traits) {
    this.name = name;
    this.traits = traits;
    this.segments = List.of(name.split("\\.", -1));
  }

  /** Returns the event's full name. */
  public final String name() {
    return name;
  }

  /** Returns the parts of the name between its dots. */
  public final List<String> segments() {
    return segments;
  }

  /** Tells whether the event has a trait. */
  public final boolean has(int trait) {
    return (traits & trait) != 0;
  }

  /** Returns the class of the payload record. */
  public abstract Class<P> payloadType();

  /** Describes the event. */
  public abstract Schema.Entry describe();

  /** Tells whether the parameter at an index is declared {@code @Nullable}. */
  public boolean isNullable(int index) {
    return false;
  }

  /** Returns the value that is marked {@code @Key}, or null if there is none. */
  public @Nullable Object key(P payload) {
    return null;
  }

  /**
   * Checks the arguments of an emit by name, and makes the payload.
   *
   * @throws IllegalArgumentException if they do not fit the event
   */
  public abstract P payload(@Nullable Object[] args);

  /** Takes a payload apart into a new array. */
  public abstract @Nullable Object[] arguments(P payload);

  /**
   * Calls a typed listener, and returns what it returns: null for a void event.
   *
   * @throws Throwable whatever the listener throws
   */
  public abstract @Nullable Object call(L listener, P payload) throws Throwable;

  /** Makes a typed listener of an object that implements the whole schema. */
  public abstract L adapt(Object subscriber);

  /** Describes this event. */
  protected final Schema.Entry entry(String description, Schema.Parameter... parameters) {
    return new Schema.Entry(name, description, List.of(parameters), has(ANSWERS));
  }

  /** Describes a parameter. */
  protected final Schema.Parameter parameter(String name, DataType<?> type) {
    return new Schema.Parameter(name, type);
  }

  /** Checks the number of arguments. */
  protected final void expect(@Nullable Object[] args, int count) {
    if (args.length != count) {
      List<String> names = describe().parameters().stream().map(Schema.Parameter::name).toList();
      throw new IllegalArgumentException(
          "Event '"
              + name
              + "' takes "
              + Wording.count(count, "argument")
              + " ("
              + String.join(", ", names)
              + ") but was given "
              + args.length
              + ".");
    }
  }

  /** Returns an argument of a reference type, which may be null. */
  // The class is checked; type arguments are erased, so nothing can check those.
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  protected final <T> @Nullable T reference(
      @Nullable Object[] args, int index, Class<? super T> type) {
    Object value = args[index];
    if (value != null && !type.isInstance(value)) {
      throw mismatch(index, value);
    }
    return (T) value;
  }

  /** Returns an argument of a primitive type, widened as a Java call would widen a number. */
  protected final <T> T primitive(@Nullable Object[] args, int index, Class<T> box) {
    Object value = args[index];
    Object fitting = box.isInstance(value) ? value : widen(value, box);
    if (fitting == null) {
      throw mismatch(index, value);
    }
    return box.cast(fitting);
  }

  private static @Nullable Object widen(@Nullable Object value, Class<?> box) {
    List<Class<?>> widths =
        List.of(Byte.class, Short.class, Integer.class, Long.class, Float.class, Double.class);
    int from = value == null ? -1 : widths.indexOf(value.getClass());
    if (from < 0 || from > widths.indexOf(box) || !(value instanceof Number n)) {
      return null;
    }
    return List.<Object>of(
            n.byteValue(),
            n.shortValue(),
            n.intValue(),
            n.longValue(),
            n.floatValue(),
            n.doubleValue())
        .get(widths.indexOf(box));
  }

  private IllegalArgumentException mismatch(int index, @Nullable Object value) {
    Schema.Parameter parameter = describe().parameters().get(index);
    return new IllegalArgumentException(
        "Parameter '"
            + parameter.name()
            + "' of event '"
            + name
            + "' takes "
            + parameter.type()
            + " but was given "
            + (value == null ? "null" : value.getClass().getTypeName())
            + ".");
  }
}
