package dev.belfry.http.values;

import dev.belfry.codec.Codec;
import dev.belfry.http.syntax.PathTemplate;
import dev.belfry.http.syntax.Percent;
import dev.belfry.http.syntax.QueryString;
import dev.belfry.http.values.Style.Styled;
import dev.belfry.support.Require;
import dev.belfry.support.Wording;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes arguments for one resource. Each may be a plain value, or a {@link Styled} one. */
public final class Values {
  /** What a value that is encoded already may hold. It cannot start another pair. */
  private static final String IN_A_VALUE = Percent.QUERY.replace("&", "");

  private final @Nullable Codec codec;

  public Values(@Nullable Codec codec) {
    this.codec = codec;
  }

  private @Nullable Node node(Styled given) {
    return new Nodes(given.style(), codec).of(given.value(), 0);
  }

  /** Returns the encoded pairs of a query or a form. */
  public List<String> pairs(String name, @Nullable Object argument) {
    if (argument instanceof String text) {
      return List.of(QueryString.pair(name, text));
    }
    Styled given = Styled.of(argument);
    Style style = given.style();
    Node node = node(given);
    List<String> pairs = new ArrayList<>();
    List<String> texts = new ArrayList<>();
    if (node == null) {
      return pairs;
    } else if (!node.flattenInto(texts)) {
      if (!style.join().isEmpty() || style.nameOnly()) {
        throw new IllegalArgumentException(hasMembers(name));
      }
      nested(Require.text(name, "parameter's name"), node, style, pairs);
    } else if (style.nameOnly()) {
      texts.forEach(text -> pairs.add(encode(Require.text(text, "parameter's name"), style)));
    } else if (style.join().isEmpty() || texts.isEmpty()) {
      texts.forEach(text -> pairs.add(pair(name, encode(text, style), style)));
    } else {
      // A comma between items is sent as it is, and so differs from one inside an item.
      String separator = Percent.mend(style.join(), ",");
      pairs.add(
          pair(
              name,
              join(name, texts.stream().map(text -> encode(text, style)).toList(), separator),
              style));
    }
    return pairs;
  }

  private static void nested(String name, Node node, Style style, List<String> pairs) {
    if (node instanceof Node.Text one) {
      pairs.add(pair(name, encode(one.text(), style), style));
    } else if (node instanceof Node.Items many) {
      for (int i = 0; i < many.items().size(); i++) {
        nested(name + "[" + i + "]", many.items().get(i), style, pairs);
      }
    } else if (node instanceof Node.Members named) {
      named
          .members()
          .forEach((key, member) -> nested(name + "[" + key + "]", member, style, pairs));
    }
  }

  private static String pair(String name, String encodedValue, Style style) {
    return encode(Require.text(name, "parameter's name"), style).replace("=", "%3D")
        + "="
        + encodedValue;
  }

  private static String encode(String text, Style style) {
    return style.encoded() ? Percent.mend(text, IN_A_VALUE) : Percent.encode(text);
  }

  private static String join(String name, List<String> items, String separator) {
    if (items.stream().anyMatch(item -> item.contains(separator))) {
      throw new IllegalArgumentException(
          "An item of "
              + Wording.quote(name)
              + " holds what joins the items, so it would arrive as two.");
    }
    return String.join(separator, items);
  }

  /** Returns the values of a header. */
  public List<String> texts(String name, @Nullable Object argument) {
    if (argument instanceof String text) {
      return List.of(text);
    }
    Styled given = Styled.of(argument);
    Node node = node(given);
    List<String> texts = new ArrayList<>();
    if (node != null && !node.flattenInto(texts)) {
      throw new IllegalArgumentException(hasMembers(name));
    }
    String separator = given.style().join();
    return (separator.isEmpty() || texts.isEmpty()) ? texts : List.of(join(name, texts, separator));
  }

  private static String hasMembers(String name) {
    return Wording.quote(name)
        + " has named members, which cannot be sent here. Pass plain values.";
  }

  /** Returns the name that the key of a map stands for. */
  public String key(@Nullable Object key) {
    Styled given = Styled.of(key);
    return new Nodes(given.style(), codec).key(given.value());
  }

  /** Returns what fills a path variable, or null if it has no value. */
  public @Nullable Object segment(String name, @Nullable Object argument) {
    Styled given = Styled.of(argument);
    Node node = node(given);
    if (node instanceof Node.Text one) {
      return given.style().encoded() ? new PathTemplate.Encoded(one.text()) : one.text();
    }
    Require.that(node == null, "Path variable " + Wording.quote(name) + " needs one value.");
    return null;
  }

  /** Returns the text of a part, or null if the value is not one that is sent as text. */
  public @Nullable String part(String name, Object value, Style style) {
    boolean simple =
        value instanceof CharSequence
            || value instanceof Number
            || value instanceof Boolean
            || value instanceof Character
            || value instanceof Enum<?>
            || value instanceof java.util.UUID
            || value instanceof java.time.temporal.TemporalAccessor;
    return simple
        ? String.join("", texts(name, new Styled(value, style)))
        : style.format(value, true);
  }
}
