package dev.belfry.messages.format;

import dev.belfry.codec.Codec;
import dev.belfry.events.Bus;
import dev.belfry.events.Schema;
import dev.belfry.messages.EventData;
import dev.belfry.plugins.Version;
import dev.belfry.plugins.VersionRange;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A schema whose events leave the process, and which of its versions are taken in. */
public final class SharedSchema {
  /** Versions that the receiver has asked to accept, and what it does to their data. */
  public record Accepted(VersionRange range, Consumer<EventData> upgrade) {}

  private final Schema schema;
  private final Bus bus;
  private final Optional<Version> version;
  private final Consumer<String> warnings;
  private final List<Accepted> accepted;
  private final String ownVersion;
  private final AtomicBoolean toldOfAMinorVersion = new AtomicBoolean();

  SharedSchema(Schema schema, Bus bus, List<Accepted> accepted, Consumer<String> warnings) {
    this.warnings = warnings;
    this.schema = schema;
    this.bus = bus;
    this.version = schema.version().map(Version::parse);
    this.ownVersion = schema.version().orElse("");
    this.accepted = List.copyOf(accepted);
  }

  public Schema schema() {
    return schema;
  }

  public Bus bus() {
    return bus;
  }

  public Optional<Version> version() {
    return version;
  }

  /** Says that a message is of an event that this schema lacks. */
  public IOException noSuchEvent(String type) {
    return new IOException(
        "its type is '"
            + type
            + "', which schema '"
            + schema.name()
            + "'"
            + version.map(known -> " " + known).orElse("")
            + " does not have");
  }

  /** Throws unless a message's version can be read. One with none can. */
  public void checkVersion(Envelope message) throws IOException {
    String theirs = message.attribute("schemaversion");
    if (theirs == null
        || version.isEmpty()
        || theirs.equals(ownVersion)
        || !accepting(message.version().orElse(null)).isEmpty()) {
      return;
    }
    Version ours = version.get();
    if (!theirs.startsWith(ours.major() + ".")) {
      throw new IOException(
          "its schema has version " + theirs + ", whose major version is not that of " + ours);
    }
    if (ours.major() == 0
        && !theirs.startsWith("0." + ours.minor() + ".")
        && toldOfAMinorVersion.compareAndSet(false, true)) {
      warnings.accept(
          "Schema '"
              + schema.name()
              + "' has version "
              + ours
              + " here, and takes in events of version "
              + theirs
              + ". Below 1.0 those need not be compatible.");
    }
  }

  private List<Accepted> accepting(@Nullable Version theirs) {
    return accepted.stream().filter(each -> theirs != null && each.range.includes(theirs)).toList();
  }

  /** Changes a message's arguments by each upgrade whose range has its version, in order. */
  void upgrade(String event, Envelope message, Map<String, byte[]> arguments, Codec codec)
      throws IOException {
    Version theirs = accepted.isEmpty() ? null : message.version().orElse(null);
    if (theirs != null) {
      EventData data = new Arguments(event, theirs, arguments, codec);
      try {
        accepting(theirs).forEach(each -> each.upgrade.accept(data));
      } catch (RuntimeException e) {
        throw new IOException("its upgrade from version " + theirs + " failed: " + e, e);
      }
    }
  }

  /** Tells whether a name lies beside one of this schema's events, and not in a nested schema. */
  public boolean couldHave(String name) {
    return name.startsWith(schema.name() + ".")
        && (parent(name).equals(schema.name())
            || schema.events().stream()
                .anyMatch(event -> parent(event.name()).equals(parent(name))));
  }

  private static String parent(String name) {
    return name.substring(0, Math.max(0, name.lastIndexOf('.')));
  }

  /**
   * Tells whether a message claims this version or an earlier one, so that its event is not new.
   */
  public boolean knowsVersionOf(Envelope message) throws IOException {
    Optional<Version> theirs = message.version();
    return version.isPresent() && theirs.isPresent() && !isOlderThan(theirs);
  }

  public boolean isOlderThan(Optional<Version> other) {
    return version.isPresent() && other.isPresent() && version.get().compareTo(other.get()) < 0;
  }
}
