package dev.belfry.gson;

import com.google.gson.Gson;
import com.google.gson.JsonSyntaxException;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Adapts the JDK's types that Gson cannot handle, or would read wrongly and say nothing. */
final class JdkAdapters implements TypeAdapterFactory {
  @Override
  @SuppressWarnings("unchecked") // Each adapter is made for the class of the token.
  public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
    Class<?> raw = type.getRawType();
    TypeAdapter<?> adapter;
    if (raw == Optional.class) {
      Type held =
          type.getType() instanceof ParameterizedType generic
              ? generic.getActualTypeArguments()[0]
              : Object.class;
      adapter = new OfOptional(gson, held);
    } else if (Exact.TYPES.contains(raw)) {
      adapter = new Exact<>(gson.getDelegateAdapter(this, type), raw).nullSafe();
    } else if (Enum.class.isAssignableFrom(raw) && raw != Enum.class) {
      adapter = new OfEnum<>(gson.getDelegateAdapter(this, type), raw);
    } else {
      adapter =
          (raw == byte[].class || raw.getName().matches("java\\.(time\\..*|util\\.Date)"))
              ? Texts.adapter(raw)
              : null;
    }
    return (TypeAdapter<T>) adapter;
  }

  private static final class OfOptional extends TypeAdapter<Optional<?>> {
    private final Gson gson;
    private final Type held;

    OfOptional(Gson gson, Type held) {
      this.gson = gson;
      this.held = held;
    }

    @Override
    @SuppressWarnings("NullableOptional") // A field may be null, whatever its type.
    public void write(JsonWriter out, @Nullable Optional<?> value) throws IOException {
      if (value != null && value.isPresent()) {
        gson.toJson(value.get(), OwnFields.typeOf(gson, value.get(), held), out);
        return;
      }
      // A member that is left out would be read as null, and not as empty.
      boolean usual = out.getSerializeNulls();
      out.setSerializeNulls(usual || value != null);
      out.nullValue();
      out.setSerializeNulls(usual);
    }

    @Override
    public Optional<?> read(JsonReader in) throws IOException {
      return Optional.ofNullable(gson.getAdapter(TypeToken.get(held)).nullSafe().read(in));
    }
  }

  private static final class OfEnum<T> extends TypeAdapter<T> {
    private final TypeAdapter<T> standard;
    private final Class<?> type;

    OfEnum(TypeAdapter<T> standard, Class<?> type) {
      this.standard = standard;
      this.type = type;
    }

    @Override
    public void write(JsonWriter out, T value) throws IOException {
      standard.write(out, value);
    }

    @Override
    public @Nullable T read(JsonReader in) throws IOException {
      boolean absent = in.peek() == JsonToken.NULL;
      T constant = standard.read(in);
      if (constant == null && !absent) {
        throw new JsonSyntaxException(
            in.getPreviousPath() + " is no constant of " + type.getName());
      }
      return constant;
    }
  }
}
