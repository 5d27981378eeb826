package dev.belfry.http.values;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.codec.Codec;
import dev.belfry.codec.DataType;
import dev.belfry.codec.json.JsonObject;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Takes a value apart by the JSON that a codec writes for it. Numbers keep their digits. */
final class CodecNodes {
  private CodecNodes() {}

  static @Nullable Node of(Object value, @Nullable Codec codec) {
    Class<?> type =
        value instanceof Enum<?> constant ? constant.getDeclaringClass() : value.getClass();
    if (codec == null || !codec.mediaType().contains("json")) {
      throw new IllegalArgumentException(
          "A "
              + type.getTypeName()
              + " needs a JSON codec to be sent outside a body. Give the resource one, or pass a string.");
    }
    try {
      return read(codec.encode(value, DataType.of(type)), codec);
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "A " + type.getTypeName() + " cannot be sent: " + e.getMessage(), e);
    }
  }

  private static @Nullable Node read(byte[] json, Codec codec) throws IOException {
    String text = new String(json, UTF_8).strip();
    if (text.startsWith("{")) {
      Map<String, Node> members = new LinkedHashMap<>();
      for (Map.Entry<String, byte[]> member : new JsonObject(json, codec).members().entrySet()) {
        Node node = read(member.getValue(), codec);
        members.compute(member.getKey(), (name, none) -> node);
      }
      return new Node.Members(members);
    }
    if (text.startsWith("[")) {
      List<@Nullable Node> items = new ArrayList<>();
      for (byte[] item : JsonObject.items(json, codec)) {
        items.add(read(item, codec));
      }
      return new Node.Items(items.stream().filter(Objects::nonNull).toList());
    }
    if (text.startsWith("\"")) {
      return new Node.Text(Objects.requireNonNull(codec.decode(json, DataType.of(String.class))));
    }
    boolean hasExponent = text.matches("-?[0-9.]+[eE].*");
    return text.equals("null")
        ? null
        : new Node.Text(hasExponent ? new BigDecimal(text).toPlainString() : text);
  }
}
