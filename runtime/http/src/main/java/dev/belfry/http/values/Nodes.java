package dev.belfry.http.values;

import dev.belfry.annotations.http.EnumText;
import dev.belfry.codec.Codec;
import dev.belfry.http.Content;
import dev.belfry.http.Headers;
import dev.belfry.http.syntax.WireText;
import dev.belfry.support.Log;
import dev.belfry.support.Require;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes the values of one style apart. Null, and an empty optional, give no node. */
record Nodes(Style style, @Nullable Codec codec) {
  private static final int DEEPEST = 64;

  private static final ClassValue<AtomicBoolean> WARNED =
      new ClassValue<>() {
        @Override
        protected AtomicBoolean computeValue(Class<?> type) {
          return new AtomicBoolean();
        }
      };

  @Nullable Node of(@Nullable Object value, int depth) {
    if (value == null) {
      return null;
    }
    Require.that(depth <= DEEPEST, "A value holds itself, or is nested too deeply to be sent.");
    boolean isTree = isTree(value);
    Stream<?> items = isTree ? null : itemsOf(value);
    String formatted = style.format(value, items != null || value instanceof Map);
    if (formatted != null) {
      return new Node.Text(formatted);
    } else if (items != null) {
      List<Node> nodes = items.map(item -> of(item, depth + 1)).filter(Objects::nonNull).toList();
      boolean optional = value.getClass().getName().startsWith("java.util.Optional");
      return !optional ? new Node.Items(nodes) : nodes.isEmpty() ? null : nodes.get(0);
    } else if (value instanceof Map<?, ?> map) {
      Map<String, Node> members = new LinkedHashMap<>();
      map.forEach((key, member) -> put(members, key(key), member, depth));
      return new Node.Members(members);
    } else if (value instanceof Enum<?> constant) {
      return ofConstant(constant);
    }
    return isTree ? CodecNodes.of(value, codec) : ofObject(value, depth);
  }

  /** Jackson's trees iterate over their values alone, and Gson's leaves print their quotes. */
  private static boolean isTree(Object value) {
    String name = value.getClass().getName();
    return name.contains(".jackson.databind.node.")
        || name.equals("com.google.gson.JsonPrimitive")
        || name.equals("com.google.gson.JsonNull");
  }

  private static @Nullable Stream<?> itemsOf(Object value) {
    Stream<?> inner = WireText.inner(value);
    return (inner == null && value.getClass().isArray()) ? WireText.elements(value) : inner;
  }

  String key(@Nullable Object key) {
    if (key instanceof String name) {
      return name;
    }
    if (of(Require.present(key, "key of a map"), DEEPEST) instanceof Node.Text one) {
      return one.text();
    }
    throw new IllegalArgumentException("The key of a map must be one value.");
  }

  private void put(Map<String, Node> members, String name, @Nullable Object member, int depth) {
    Node node = of(member, depth + 1);
    if (node != null && members.put(name, node) != null) {
      throw new IllegalArgumentException("Two members of a value have the same name on the wire.");
    }
  }

  private @Nullable Node ofConstant(Enum<?> constant) {
    if (style.enums() == EnumText.INHERITED
        && !constant.name().equals(constant.toString())
        && !WARNED.get(constant.getDeclaringClass()).getAndSet(true)) {
      Log.HTTP.warn(
          "A "
              + constant.getDeclaringClass().getName()
              + " is sent by its name(), which differs from its toString(). Choose with @WireFormat(enums = ...), or pass a string.");
    }
    return switch (style.enums()) {
      case INHERITED, NAME -> new Node.Text(constant.name());
      case TO_STRING -> new Node.Text(constant.toString());
      case CODEC -> CodecNodes.of(constant, codec);
    };
  }

  private @Nullable Node ofObject(Object value, int depth) {
    if (value instanceof AutoCloseable
        || value instanceof Content
        || value instanceof Headers
        || value instanceof Iterator
        || value instanceof Future
        || value.getClass().isHidden()) {
      throw new IllegalArgumentException(
          "A " + value.getClass().getTypeName() + " has no text to send.");
    }
    String text = WireText.ifAny(value);
    if (text != null) {
      return new Node.Text(text);
    }
    List<Style.Component> components =
        style.components().stream().filter(each -> each.reader().type().isInstance(value)).toList();
    if (components.isEmpty()) {
      return CodecNodes.of(value, codec);
    }
    Map<String, Node> members = new LinkedHashMap<>();
    components.forEach(each -> put(members, each.name(), each.reader().read(value), depth));
    return new Node.Members(members);
  }
}
