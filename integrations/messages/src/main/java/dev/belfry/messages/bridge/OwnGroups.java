package dev.belfry.messages.bridge;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The durable names, which Kafka's groups count as, and queue groups under which each bus of this
 * JVM receives. A bus hears its own emit at once, so the message says that those have had it, and
 * their other workers pass it over. It is kept by bus, since one bridge may send what another
 * receives.
 */
public final class OwnGroups {
  /** Names the one durable name that a message is for. */
  public static final String FOR = "Belfry-For";

  /** Names each group that has heard the event in the sender's process. */
  public static final String HEARD_BY = "Belfry-Heard-By";

  /** Says that the sender had no listener for it just then, and so wants it back too. */
  public static final String UNHEARD = "Belfry-Unheard";

  /** How often listeners had failed on it before it was sent. */
  public static final String FAILURES = "Belfry-Failures";

  /** The value of that header when a listener has said that its failure is final. */
  public static final String FINAL = "final";

  private static final String DURABLE = "durable:";
  private static final Map<String, List<String>> BY_EVENT = new ConcurrentHashMap<>();

  private OwnGroups() {}

  /** Returns the name of a group whose events are stored. */
  public static String durable(String name) {
    return DURABLE + name;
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

  /**
   * Says why a message is to have no attempt after the one where it was emitted, or returns null.
   *
   * @param header the value of {@link #FAILURES}, if it has one
   */
  public static @Nullable String givenUp(@Nullable String header, boolean attemptsUsedUp) {
    if (FINAL.equals(header)) {
      return "was given up, because a listener's failure was final where it was emitted";
    }
    return header != null && attemptsUsedUp
        ? "was given up after a listener had failed where it was emitted"
        : null;
  }
}
