package dev.belfry.nats;

import io.nats.client.impl.Headers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The durable names and queue groups under which each bus of this JVM receives. A bus hears its own
 * emit at once, so the message says that those have had it, and their other workers pass it over.
 * It is kept by bus, since one bridge may send what another receives.
 */
final class OwnGroups {
  /** Names each group that has heard the event in the sender's process. */
  static final String HEARD_BY = "Belfry-Heard-By";

  /** Says that the sender had no listener for it just then, and so wants it back too. */
  static final String UNHEARD = "Belfry-Unheard";

  /** How often listeners had failed on it before it was sent. */
  static final String FAILURES = "Belfry-Failures";

  /** The value of that header when a listener has said that its failure is final. */
  static final String FINAL = "final";

  private static final String DURABLE = "durable:";
  private static final Map<String, List<String>> BY_EVENT = new ConcurrentHashMap<>();

  private OwnGroups() {}

  /** Returns the name that the workers of a bridge share, or null if each hears every event. */
  static @Nullable String name(@Nullable StreamOptions stream, @Nullable String queueGroup) {
    if (stream != null) {
      return DURABLE + stream.durable;
    }
    return queueGroup == null ? null : "group:" + queueGroup;
  }

  static void add(SharedEvent event, String group) {
    BY_EVENT.merge(
        event.onItsBus,
        List.of(group),
        (known, added) -> Stream.concat(known.stream(), added.stream()).toList());
  }

  static void remove(SharedEvent event, String group) {
    BY_EVENT.computeIfPresent(
        event.onItsBus,
        (key, known) -> {
          List<String> left = new ArrayList<>(known);
          left.remove(group);
          return left.isEmpty() ? null : left;
        });
  }

  static List<String> of(SharedEvent event) {
    return BY_EVENT.getOrDefault(event.onItsBus, List.of());
  }

  static List<String> durableNames(List<String> groups) {
    return groups.stream()
        .filter(group -> group.startsWith(DURABLE))
        .map(group -> group.substring(DURABLE.length()))
        .distinct()
        .toList();
  }

  static boolean hasHeard(String group, @Nullable Headers headers) {
    List<String> groups = headers == null ? null : headers.get(HEARD_BY);
    return groups != null && groups.contains(group);
  }
}
