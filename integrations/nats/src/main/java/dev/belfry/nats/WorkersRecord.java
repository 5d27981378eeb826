package dev.belfry.nats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.events.Schema;
import dev.belfry.messages.format.SharedSchema;
import dev.belfry.plugins.Version;
import java.io.IOException;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the newest workers of a durable name receive. It is kept at the end of the consumer's
 * description, as in {@code [belfry-workers 1 r0 order:1.2.0:1x9k3,8fq2m:]}. A description is
 * short, so each event's name is a hash.
 *
 * @param schemas by name
 */
record WorkersRecord(int revision, Map<String, WorkersRecord.Part> schemas) {
  private static final Pattern RECORD =
      Pattern.compile(" ?\\[belfry-workers (\\d+) r(\\d+)([^\\]]*)]");
  private static final int LONGEST_DESCRIPTION = 4096;

  /**
   * One schema's part.
   *
   * @param passed its void events that the workers know and do not receive
   */
  record Part(Optional<Version> version, Set<String> received, Set<String> passed) {
    int compareVersion(Part other) {
      return version.isPresent() && other.version.isPresent()
          ? version.get().compareTo(other.version.get())
          : Boolean.compare(version.isPresent(), other.version.isPresent());
    }
  }

  static WorkersRecord of(Inbox inbox, int revision) {
    Set<String> received =
        inbox.events.values().stream().map(event -> event.name).collect(Collectors.toSet());
    Map<String, Part> parts = new TreeMap<>();
    for (SharedSchema shared : inbox.reception.schemas()) {
      Part part =
          parts.computeIfAbsent(
              key(shared), key -> new Part(shared.version(), new TreeSet<>(), new TreeSet<>()));
      for (Schema.Entry event : shared.schema().events()) {
        if (!event.hasAnswers()) {
          (received.contains(event.name()) ? part.received : part.passed).add(hash(event.name()));
        }
      }
    }
    return new WorkersRecord(revision, parts);
  }

  private static String key(SharedSchema shared) {
    return shared.schema().name().replaceAll("[^\\w.$-]", "_");
  }

  private static String hash(String event) {
    return Integer.toUnsignedString(event.hashCode(), Character.MAX_RADIX);
  }

  /** Reads a description, or returns null if it has no record. */
  static @Nullable WorkersRecord parse(@Nullable String description) throws IOException {
    Matcher found = RECORD.matcher(description == null ? "" : description);
    if (!found.find()) {
      return null;
    }
    if (!found.group(1).equals("1")) {
      throw new IOException("The consumer's description was written by a newer Belfry");
    }
    try {
      Map<String, Part> parts = new TreeMap<>();
      for (String part : found.group(3).strip().split(" ", 0)) {
        String[] fields = part.split(":", -1);
        Optional<Version> version =
            fields[1].isEmpty() ? Optional.empty() : Optional.of(Version.parse(fields[1]));
        parts.put(fields[0], new Part(version, hashes(fields[2]), hashes(fields[3])));
      }
      return new WorkersRecord(Integer.parseInt(found.group(2)), parts);
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new IOException(
          "The consumer's description has a damaged belfry-workers part. Remove that", e);
    }
  }

  private static Set<String> hashes(String list) {
    return Stream.of(list.split(",", 0))
        .filter(hash -> !hash.isEmpty())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Returns a description with this record in place of any other. An operator's words stay. */
  String writeInto(@Nullable String description) {
    String own = withoutRecord(description);
    return fits(description) ? (own + " " + format()).strip() : own;
  }

  boolean fits(@Nullable String description) {
    String own = withoutRecord(description);
    return own.getBytes(UTF_8).length + format().length() < LONGEST_DESCRIPTION;
  }

  private static String withoutRecord(@Nullable String description) {
    return description == null ? "" : RECORD.matcher(description).replaceAll("");
  }

  private String format() {
    StringBuilder text = new StringBuilder("[belfry-workers 1 r" + revision);
    schemas.forEach(
        (name, part) ->
            text.append(" " + name + ":" + part.version.map(Version::toString).orElse(""))
                .append(
                    ":" + String.join(",", part.received) + ":" + String.join(",", part.passed)));
    return text + "]";
  }

  /**
   * Returns the record once a worker has joined.
   *
   * @throws IOException if it receives other events, and a schema's growth does not explain that
   */
  WorkersRecord joinedBy(WorkersRecord worker) throws IOException {
    if (worker.revision != revision) {
      return worker.revision > revision ? worker : this;
    }
    if (!worker.schemas.keySet().equals(schemas.keySet())) {
      throw conflict(
          "its workers receive the schemas "
              + schemas.keySet()
              + ", and this bridge "
              + worker.schemas.keySet());
    }
    Map<String, Part> joined = new TreeMap<>();
    for (Map.Entry<String, Part> entry : worker.schemas.entrySet()) {
      joined.put(
          entry.getKey(),
          newer(
              entry.getKey(),
              schemas.getOrDefault(entry.getKey(), entry.getValue()),
              entry.getValue()));
    }
    return new WorkersRecord(revision, joined);
  }

  private Part newer(String schema, Part known, Part joining) throws IOException {
    int order = joining.compareVersion(known);
    boolean grown = joining.received.containsAll(known.received);
    if (!Collections.disjoint(known.received, joining.passed)
        || !Collections.disjoint(known.passed, joining.received)
        || (order == 0 && !grown && !known.received.containsAll(joining.received))) {
      throw conflict("its workers receive other events of '" + schema + "' than this bridge does");
    }
    return order > 0 || (order == 0 && grown) ? joining : known;
  }

  /** Throws if a worker of an earlier revision would have events that these pass over. */
  void checkCovers(WorkersRecord worker) throws IOException {
    Set<String> all =
        schemas.values().stream()
            .flatMap(part -> part.received.stream())
            .collect(Collectors.toSet());
    if (worker.revision < revision
        && !worker.schemas.values().stream().allMatch(part -> all.containsAll(part.received))) {
      throw conflict(
          "its workers of revision " + revision + " do not receive all that this bridge does");
    }
  }

  private IOException conflict(String difference) {
    return new IOException(
        "The durable name is taken: "
            + difference
            + ". Each would acknowledge the other's events unheard. Use another name, or revision("
            + (revision + 1)
            + ") if this bridge replaces them");
  }

  boolean receives(String event) {
    String hash = hash(event);
    return schemas.values().stream().anyMatch(part -> part.received.contains(hash));
  }

  boolean hasNewerVersionOf(SharedSchema ours) {
    Part part = schemas.get(key(ours));
    return part != null && ours.isOlderThan(part.version);
  }
}
