package dev.belfry.http.syntax;

import dev.belfry.support.Require;
import dev.belfry.support.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A path with variables, perhaps after an origin and before a fixed query.
 *
 * @param parts its pieces; joined, they start with a slash or an origin, or are only a query
 */
public record PathTemplate(List<Piece> parts) {
  private static final Pattern ORIGIN = Pattern.compile("(?i)https?://[^/?#]*");
  private static final String NAME = "[\\p{L}_$][\\p{L}\\p{N}_$]*";
  private static final Pattern VARIABLE =
      Pattern.compile("\\{(\\+?)([\\p{L}\\p{N}_$-]+)}|(?<=/):(" + NAME + ")");
  private static final Pattern DOT_SEGMENT = Pattern.compile("(?i)/(\\.|%2e){1,2}(/|$)");

  /** What a piece of a template is. */
  public enum Kind {
    /** Text that is already encoded. */
    LITERAL,
    /** A variable that fills one segment, or part of one. */
    SEGMENT,
    /** A variable that keeps its slashes. */
    SEGMENTS
  }

  /** A piece of a template: its text, or its variable's name. */
  public record Piece(Kind kind, String text) {}

  /** The value of a variable that is encoded already, and keeps its slashes. */
  public record Encoded(String text) {}

  /** Reads a template. */
  public static PathTemplate parse(String template) {
    Require.present(template, "path");
    int question = template.indexOf('?');
    String path = question < 0 ? template : template.substring(0, question);
    String query = template.substring(path.length());
    Matcher origin = ORIGIN.matcher(path);
    String start = origin.lookingAt() ? origin.group() : "";
    path = path.substring(start.length());
    if (start.contains("{") || start.contains("@")) {
      throw new IllegalArgumentException(
          "The host of a URL can hold neither a variable nor credentials. Give those to the resource.");
    }
    String shown = start + path;
    if (template.contains("#")) {
      throw malformed(shown, "a fragment is never sent. Remove it, or write %23");
    }
    if (query.contains("{")) {
      throw malformed(shown, "its query cannot hold a variable. Send it as a query parameter");
    }
    if (start.isEmpty() && (path.startsWith("//") || path.matches("[^/]*://.*"))) {
      throw malformed(shown, "it names a host, so it must start with http:// or https://");
    }
    path = path.isEmpty() || path.startsWith("/") ? path : "/" + path;
    if (DOT_SEGMENT.matcher(path).find()) {
      throw malformed(shown, "it has a '.' or '..' segment");
    }

    List<Piece> parts = new ArrayList<>();
    int end = 0;
    for (Matcher variable = VARIABLE.matcher(path); variable.find(); end = variable.end()) {
      parts.add(
          new Piece(
              Kind.LITERAL,
              (end == 0 ? start : "") + literal(path.substring(end, variable.start()), shown)));
      parts.add(
          new Piece(
              "+".equals(variable.group(1)) ? Kind.SEGMENTS : Kind.SEGMENT,
              variable.group(variable.group(2) != null ? 2 : 3)));
    }
    parts.add(
        new Piece(
            Kind.LITERAL,
            (end == 0 ? start : "")
                + literal(path.substring(end), shown)
                + Percent.mend(query, Percent.QUERY)));
    parts.removeIf(part -> part.text.isEmpty());
    return new PathTemplate(List.copyOf(parts));
  }

  private static String literal(String text, String shown) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '{' || c == '}') {
        throw malformed(shown, "a brace is not part of a variable. Write {name} or {+name}");
      }
      if (c <= ' ' || c == '\\' || (c == '%' && !Percent.isEscape(text, i))) {
        throw malformed(
            shown,
            Wording.quote(String.valueOf(c))
                + " must be written as "
                + Percent.encode(String.valueOf(c)));
      }
    }
    return Percent.mend(text, Percent.PATH);
  }

  private static IllegalArgumentException malformed(String path, String fault) {
    return new IllegalArgumentException(
        Wording.quote(path) + " is not a valid path: " + fault + ".");
  }

  /** Joins two paths with one slash, or returns the first as it is if the second has no path. */
  public static String join(String first, String second) {
    if (second.isEmpty() || second.startsWith("?")) {
      return first + second;
    }
    String head = first.endsWith("/") ? first.substring(0, first.length() - 1) : first;
    return head + (second.startsWith("/") ? second : "/" + second);
  }

  /** Tells whether a template starts with an origin. */
  public static boolean isAbsolute(String template) {
    return ORIGIN.matcher(template).lookingAt();
  }

  /** Returns the names of the variables, in order. */
  public Set<String> variables() {
    return parts.stream()
        .filter(part -> part.kind != Kind.LITERAL)
        .map(Piece::text)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** Fills in the variables. */
  public String fill(Map<String, ?> values) {
    StringBuilder filled = new StringBuilder();
    for (Piece part : parts) {
      filled.append(
          part.kind == Kind.LITERAL
              ? part.text
              : encode(part.text, values.get(part.text), part.kind == Kind.SEGMENTS));
    }
    return filled.toString();
  }

  /** Encodes the value of a variable, unless it would name something other than a child. */
  public static String encode(String name, @Nullable Object value, boolean keepSlashes) {
    if (value == null) {
      throw new IllegalArgumentException("Path variable '" + name + "' has no value.");
    }
    if (value instanceof Encoded encoded) {
      for (String segment : encoded.text.split("/", -1)) {
        checkSegment(name, Percent.decode(segment));
      }
      return Percent.mend(encoded.text, Percent.PATH);
    }
    String text = WireText.of(value);
    if (!keepSlashes) {
      return segment(name, text);
    }
    return Arrays.stream(text.split("/", -1))
        .map(segment -> segment(name, segment))
        .collect(Collectors.joining("/"));
  }

  private static String segment(String name, String text) {
    checkSegment(name, text);
    return Percent.encode(text);
  }

  private static void checkSegment(String name, String text) {
    if (text.isEmpty() || text.equals(".") || text.equals("..")) {
      throw new IllegalArgumentException(
          "Path variable '"
              + name
              + "' gives "
              + (text.isEmpty() ? "an empty segment" : "the segment '" + text + "'")
              + ", which would name another resource.");
    }
  }

  /** Returns the path as it was written, with no host or query. */
  public String route() {
    StringBuilder text = new StringBuilder();
    for (Piece piece : parts()) {
      text.append(
          piece.kind() == Kind.LITERAL
              ? piece.text()
              : (piece.kind() == Kind.SEGMENT ? "{" : "{+") + piece.text() + "}");
    }
    int query = text.indexOf("?");
    int end = query < 0 ? text.length() : query;
    int start = isAbsolute(text.toString()) ? text.indexOf("/", text.indexOf("//") + 2) : 0;
    return start < 0 || start >= end ? "/" : text.substring(start, end);
  }
}
