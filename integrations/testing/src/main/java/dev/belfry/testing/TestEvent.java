package dev.belfry.testing;

import dev.belfry.events.Event;
import dev.belfry.events.access.EmitFacts;
import dev.belfry.events.access.EventValues;
import dev.belfry.events.names.NameSyntax;
import java.lang.reflect.Method;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes an {@link Event} to hand to a listener, with no bus.
 *
 * <pre>{@code
 * TestEvent<Placed> placed = TestEvent.of("order.placed", new Placed(order)).attempt(2);
 * mailer.confirm(placed.event());
 * assertFalse(placed.wasStopped());
 * }</pre>
 *
 * @param <P> the record of the event's arguments
 */
public final class TestEvent<P> {
  private final String name;
  private final P payload;
  private String id = UUID.randomUUID().toString();
  private int attempt = 1;
  private boolean remote;
  private volatile boolean stopped;

  private TestEvent(String name, P payload) {
    this.name = name;
    this.payload = payload;
  }

  /**
   * Starts on a local event, at its first attempt.
   *
   * @param payload the generated record of its arguments
   * @throws IllegalArgumentException if the name is malformed, or the payload is no record
   */
  public static <P> TestEvent<P> of(String name, P payload) {
    if (name == null || name.isBlank() || !(payload instanceof Record)) {
      throw new IllegalArgumentException(
          "An event needs a name, and the record of its arguments, such as new OrderEventsPayload.Placed(order).");
    }
    return new TestEvent<>(String.join(".", NameSyntax.STANDARD.name(name)), payload);
  }

  /** Sets what {@link Event#id} gives. Returns this. */
  public TestEvent<P> id(String id) {
    this.id = Objects.requireNonNull(id);
    return this;
  }

  /**
   * Sets what {@link Event#attempt} gives. Returns this.
   *
   * @throws IllegalArgumentException if it is less than 1
   */
  public TestEvent<P> attempt(int attempt) {
    if (attempt < 1) {
      throw new IllegalArgumentException(
          "The first attempt is 1, so there is no attempt " + attempt + ".");
    }
    this.attempt = attempt;
    return this;
  }

  /** Has it seem to come from another process. Returns this. */
  public TestEvent<P> remote() {
    remote = true;
    return this;
  }

  /** Returns the event. */
  public Event<P> event() {
    return EventValues.get().event(new Facts(), payload, true);
  }

  /** Tells whether a listener has called {@link Event#stop}. */
  public boolean wasStopped() {
    return stopped;
  }

  private final class Facts implements EmitFacts<P> {
    @Override
    public String name() {
      return name;
    }

    @Override
    public List<String> segments() {
      return List.of(name.split("\\.", -1));
    }

    @Override
    public String channel() {
      return "default";
    }

    @Override
    public @Nullable Object[] arguments(P record) {
      return Stream.of(record.getClass().getRecordComponents())
          .map(component -> read(component.getAccessor(), record))
          .toArray();
    }

    private @Nullable Object read(Method accessor, P record) {
      try {
        accessor.trySetAccessible();
        return accessor.invoke(record);
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(
            "The arguments cannot be read. Open the schema's package to dev.belfry.testing.", e);
      }
    }

    @Override
    public OptionalLong sequence() {
      return OptionalLong.empty();
    }

    @Override
    public Optional<Instant> time() {
      return Optional.empty();
    }

    @Override
    public void stop() {
      stopped = true;
    }

    @Override
    public boolean isRemote() {
      return remote;
    }

    @Override
    public String id() {
      return id;
    }

    @Override
    public int attempt() {
      return attempt;
    }
  }
}
