package dev.belfry.http.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the value of a {@code Link} header, as RFC 8288 has it. */
public final class Links {
  private final String text;
  private int at;

  private Links(String text) {
    this.text = text;
  }

  /** Returns the reference of the first link of a relation, or null if there is none. */
  public static @Nullable String find(String header, String relation) {
    return new Links(header).find(Ascii.lower(relation));
  }

  private @Nullable String find(String relation) {
    while (at < text.length()) {
      skip(" \t,");
      String target = take('<') ? until(">") : null;
      take('>');
      if (hasRelation(relation) && target != null) {
        return target.strip();
      }
    }
    return null;
  }

  /** Reads a link's parameters. One with an anchor is about some other resource. */
  private boolean hasRelation(String wanted) {
    String relations = null;
    boolean anchored = false;
    for (until(";,"); take(';'); until(";,")) {
      String name = Ascii.lower(until("=;,").strip());
      String value = take('=') ? value() : "";
      relations = (relations == null && name.equals("rel")) ? value : relations;
      anchored |= name.equals("anchor") && !value.isEmpty();
    }
    return !anchored
        && relations != null
        && List.of(Ascii.lower(relations).split("[ \t]+", 0)).contains(wanted);
  }

  private String value() {
    skip(" \t");
    if (!take('"')) {
      return until(";,").strip();
    }
    StringBuilder value = new StringBuilder(until("\"\\"));
    while (take('\\') && at < text.length()) {
      value.append(text.charAt(at++)).append(until("\"\\"));
    }
    take('"');
    return value.toString();
  }

  private String until(String ends) {
    int start = at;
    while (at < text.length() && ends.indexOf(text.charAt(at)) < 0) {
      at++;
    }
    return text.substring(start, at);
  }

  private void skip(String characters) {
    while (at < text.length() && characters.indexOf(text.charAt(at)) >= 0) {
      at++;
    }
  }

  private boolean take(char expected) {
    boolean found = at < text.length() && text.charAt(at) == expected;
    at += found ? 1 : 0;
    return found;
  }
}
