package dev.belfry.outbox;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A row of the outbox.
 *
 * @param message null if it is too large to be read ahead of its turn
 * @param failures how often its listeners have failed
 * @param unfinished how often in a row it was started under suspicion, and no outcome followed
 * @param offers how often it has been left to a newer worker
 * @param finished the names of the listeners that need not hear it again
 */
record StoredEvent(
    long lane,
    long id,
    long storedAt,
    boolean dead,
    String name,
    @Nullable String message,
    int failures,
    int unfinished,
    int offers,
    Set<String> finished) {
  /** With this much of each message, all that a worker reads ahead takes a few megabytes. */
  private static final int READ_AHEAD_BYTES = 8192;

  private static final Pattern ESCAPE = Pattern.compile("%(00|2C|25|u[0-9a-f]{4})");

  static final String COLUMNS =
      "lane, id, state, event_name, CASE WHEN message_bytes <= "
          + READ_AHEAD_BYTES
          + " THEN message END AS message, failures, unfinished, offers, finished_listeners, stored_at";

  static StoredEvent read(ResultSet row) throws SQLException {
    String names = row.getString(9);
    return new StoredEvent(
        row.getLong(1),
        row.getLong(2),
        row.getLong(10),
        row.getInt(3) == 2,
        row.getString(4),
        row.getString(5),
        row.getInt(6),
        row.getInt(7),
        row.getInt(8),
        names == null
            ? Set.of()
            : Stream.of(names.split(",", 0))
                .map(StoredEvent::unescape)
                .collect(Collectors.toSet()));
  }

  StoredEvent withMessage(String whole) {
    return new StoredEvent(
        lane, id, storedAt, dead, name, whole, failures, unfinished, offers, finished);
  }

  /** Returns the names as their column holds them, with commas between. */
  static @Nullable String join(Set<String> names, boolean inAscii) {
    return names.isEmpty()
        ? null
        : names.stream()
            .sorted()
            .map(name -> name.replace("%", "%25").replace(",", "%2C").replace("\0", "%00"))
            .map(name -> inAscii ? Texts.inAscii(name, "%u") : name)
            .collect(Collectors.joining(","));
  }

  private static String unescape(String name) {
    return ESCAPE
        .matcher(name)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    Character.toString(
                        Integer.parseInt(found.group().replaceAll("[%u]", ""), 16))));
  }
}
