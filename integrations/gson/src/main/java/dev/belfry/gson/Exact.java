package dev.belfry.gson;

import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSyntaxException;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Set;

/** Refuses what Gson would round, wrap around or take for false. */
final class Exact<T> extends TypeAdapter<T> {
  static final Set<Class<?>> TYPES =
      Set.of(
          long.class,
          Long.class,
          short.class,
          Short.class,
          byte.class,
          Byte.class,
          boolean.class,
          Boolean.class);

  private final TypeAdapter<T> standard;
  private final Class<?> type;

  Exact(TypeAdapter<T> standard, Class<?> type) {
    this.standard = standard;
    this.type = type;
  }

  @Override
  public void write(JsonWriter out, T value) throws IOException {
    standard.write(out, value);
  }

  @Override
  public T read(JsonReader in) throws IOException {
    if (in.peek() == JsonToken.BOOLEAN) {
      return standard.read(in);
    }
    String text = in.nextString();
    T value = standard.fromJsonTree(new JsonPrimitive(text));
    boolean same =
        value.toString().equals(text)
            || (value instanceof Number number
                && new BigDecimal(text).compareTo(BigDecimal.valueOf(number.longValue())) == 0);
    if (!same) {
      throw new JsonSyntaxException(in.getPreviousPath() + " is not a " + type.getSimpleName());
    }
    return value;
  }
}
