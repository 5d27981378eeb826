package dev.belfry.messages.bridge;

import dev.belfry.codec.Codec;
import dev.belfry.events.Overflow;
import dev.belfry.messages.format.Shares;
import dev.belfry.support.Require;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The settings that every bridge's builder has. Its Javadoc says what they mean. */
public final class BridgeSettings {
  public final Shares sent = new Shares();
  public final Shares received = new Shares();
  private @Nullable Codec codec;
  private boolean receivesLater;
  private long bufferBytes = 64 << 20;
  private Overflow overflow = Overflow.FAIL;
  private Duration closeTimeout = Duration.ofSeconds(10);

  public void codec(Codec json) {
    Require.that(
        json != null && json.mediaType().contains("json"), "The codec must be one for JSON.");
    codec = json;
  }

  /** Returns the codec for messages, once the settings have been checked. */
  public Codec codec() {
    return Objects.requireNonNull(codec).forMessages();
  }

  public void receiveLater() {
    receivesLater = true;
  }

  boolean receivesLater() {
    return receivesLater;
  }

  public void buffer(long maxBytes, Overflow whenFull) {
    Require.that(
        maxBytes >= 1 && whenFull != null,
        "The buffer needs a size of at least 1 and an overflow.");
    bufferBytes = maxBytes;
    overflow = whenFull;
  }

  public SendBuffer newBuffer() {
    return new SendBuffer(bufferBytes, overflow);
  }

  public void closeTimeout(Duration limit) {
    Require.that(
        limit != null && !limit.isNegative() && limit.toDays() < 36_500,
        "The time limit must be from zero to 100 years.");
    closeTimeout = limit;
  }

  Duration closeTimeout() {
    return closeTimeout;
  }

  /** Throws if they are incomplete. */
  public void check() {
    Require.that(codec != null, "A bridge needs a codec. Add codec(JacksonCodec.create()).");
    Require.that(
        !sent.isEmpty() || !received.isEmpty(),
        "A bridge needs something to carry. Add share(emitter).");
    Require.that(
        received.coversAccepted(),
        "Versions are accepted for an emitter that the bridge does not receive. Add receive or share.");
  }

  /**
   * Returns the events that are sent, or those that are received, each at the address of its name.
   */
  public static List<SharedEvent> events(
      Shares shares, Codec codec, Medium medium, UnaryOperator<String> address) {
    return shares.events(codec, "a bridge", medium::warn).values().stream()
        .map(format -> new SharedEvent(format, medium, address.apply(format.name())))
        .toList();
  }
}
