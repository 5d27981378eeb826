package dev.belfry.codec.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.codec.Codec;
import dev.belfry.codec.DataType;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The members of a JSON object, each left as its own bytes. The codec then reads each argument as
 * its declared type, with no detour through a tree that would round numbers.
 */
public final class JsonObject {
  private static final int MAX_DEPTH = 500;
  private static final Pattern SCALAR =
      Pattern.compile("true|false|null|-?(0|[1-9][0-9]*)(\\.[0-9]+)?([eE][+-]?[0-9]+)?");

  private final byte[] json;
  private final Codec codec;
  private final Map<String, byte[]> members = new LinkedHashMap<>();
  private int at;

  /** Reads an object, and checks that the whole of it is well formed. */
  public JsonObject(byte[] json, Codec codec) throws IOException {
    this(json, codec, '{');
  }

  private JsonObject(byte[] json, Codec codec, char opening) throws IOException {
    this.json = json;
    this.codec = codec;
    if (peek() != opening) {
      throw malformed(opening == '{' ? "an object" : "an array");
    }
    value(0);
    if (peek() >= 0) {
      throw malformed("the end");
    }
  }

  /** Splits an array in the same way. */
  public static Collection<byte[]> items(byte[] json, Codec codec) throws IOException {
    return new JsonObject(json, codec, '[').members.values();
  }

  public byte @Nullable [] member(String name) {
    return members.get(name);
  }

  /** Returns the members themselves, which may be changed. */
  public Map<String, byte[]> members() {
    return members;
  }

  /** Returns a member that is a string, or null if it is absent or null. */
  public @Nullable String text(String name) throws IOException {
    byte[] value = members.get(name);
    if (value != null && value[0] != '"' && value[0] != 'n') {
      throw new IOException("'" + name + "' is not a string");
    }
    return value == null || value[0] == 'n' ? null : unquote(value, 0, value.length);
  }

  private String unquote(byte[] bytes, int from, int to) throws IOException {
    String text = new String(bytes, from + 1, to - from - 2, UTF_8);
    return text.indexOf('\\') < 0
        ? text
        : Objects.requireNonNull(
            codec.decode(Arrays.copyOfRange(bytes, from, to), DataType.of(String.class)));
  }

  private void value(int depth) throws IOException {
    int first = peek();
    if (first == '"') {
      string();
    } else if (first == '{' || first == '[') {
      container(first == '{', depth);
    } else {
      int start = at;
      while (at < json.length && json[at] >= '0' && json[at] <= '9') {
        at++;
      }
      int afterDigits = at;
      while (at < json.length
          && json[at] > ' '
          && json[at] != ','
          && json[at] != '}'
          && json[at] != ']') {
        at++;
      }
      boolean plainInteger = at == afterDigits && at > start && json[start] != '0';
      if (!plainInteger
          && !SCALAR.matcher(new String(json, start, at - start, ISO_8859_1)).matches()) {
        at = start;
        throw malformed("a value");
      }
    }
  }

  private void container(boolean isObject, int depth) throws IOException {
    if (depth == MAX_DEPTH) {
      throw malformed("less nesting");
    }
    char close = isObject ? '}' : ']';
    at++;
    if (take(close)) {
      return;
    }
    do {
      if (isObject) {
        member(depth);
      } else {
        item(depth);
      }
    } while (take(','));
    if (!take(close)) {
      throw malformed("a comma or " + close);
    }
  }

  private void item(int depth) throws IOException {
    peek();
    int start = at;
    value(depth + 1);
    if (depth == 0) {
      members.put(Integer.toString(members.size()), Arrays.copyOfRange(json, start, at));
    }
  }

  private void member(int depth) throws IOException {
    if (peek() != '"') {
      throw malformed("a name");
    }
    int nameStart = at;
    string();
    int nameEnd = at;
    if (!take(':')) {
      throw malformed("a colon");
    }
    peek();
    int start = at;
    value(depth + 1);
    if (depth == 0) {
      members.put(unquote(json, nameStart, nameEnd), Arrays.copyOfRange(json, start, at));
    }
  }

  private void string() throws IOException {
    int end = at + 1; // The field would be written for each byte.
    while (end < json.length && json[end] != '"') {
      if (json[end++] == '\\') {
        end++;
      }
    }
    at = end + 1;
    if (end >= json.length) {
      throw malformed("the end of a string");
    }
  }

  private boolean take(char expected) {
    boolean found = peek() == expected;
    at += found ? 1 : 0;
    return found;
  }

  /** Skips white space, and returns the next byte or -1. */
  private int peek() {
    while (at < json.length
        && (json[at] == ' ' || json[at] == '\n' || json[at] == '\r' || json[at] == '\t')) {
      at++;
    }
    return at < json.length ? json[at] & 0xFF : -1;
  }

  private IOException malformed(String wanted) {
    return new IOException(
        "its JSON is malformed: expected " + wanted + " at byte " + Math.min(at, json.length));
  }
}
