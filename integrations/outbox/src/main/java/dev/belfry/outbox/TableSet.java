package dev.belfry.outbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The tables that share a format, and the scripts that lead to it. */
enum TableSet {
  OUTBOX(
      1,
      Map.of(
          "outbox",
          "id, lane, state, event_name, event_key, message, message_bytes, stored_at, failures, unfinished, offers, finished_listeners, problem",
          "outbox_lanes",
          "lane, due_at, owner",
          "outbox_finished",
          "id, event_name, event_key, message, stored_at, finished_at")),
  INBOX(1, Map.of("inbox", "digest, listener, event_id, expires_at"));

  final int format;

  /** The columns of each table. */
  @SuppressWarnings("ImmutableEnumChecker") // From Map.of.
  final Map<String, String> columns;

  TableSet(int format, Map<String, String> columns) {
    this.format = format;
    this.columns = columns;
  }

  /** Returns where the shipped SQL is, on the class path. */
  String folder(Dialect dialect) {
    return "dev/belfry/" + this + "/" + dialect.name().toLowerCase(Locale.ROOT);
  }

  /** Returns the statements that lead to a format from the one before. */
  List<String> script(Dialect dialect, long toFormat) {
    String name = "/" + folder(dialect) + "/V" + toFormat + "__belfry_" + this + ".sql";
    try (InputStream in = TableSet.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new FileNotFoundException(name);
      }
      return List.of(
          new String(in.readAllBytes(), UTF_8).replaceAll("(?m)^--.*", "").strip().split(";", 0));
    } catch (IOException e) {
      throw new OutboxException(
          "The script " + name + " cannot be read from belfry-outbox's jar.", e);
    }
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
