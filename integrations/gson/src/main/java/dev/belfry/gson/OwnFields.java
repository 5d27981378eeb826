package dev.belfry.gson;

import com.google.gson.Gson;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** Writes a value as its own class, where the declared one would leave some of its fields out. */
final class OwnFields implements TypeAdapterFactory {
  /** Gson has no other way to say that it has no adapter of a type's own. */
  static boolean goesByFields(TypeAdapter<?> adapter) {
    return adapter.getClass().getName().contains("ReflectiveTypeAdapterFactory");
  }

  /** Returns the type to write a value as, where it is neither an item nor a field. */
  static Type typeOf(Gson gson, Object value, Type declared) {
    return (declared instanceof Class<?> parent && goesByFields(gson.getAdapter(parent)))
        ? value.getClass()
        : declared;
  }

  private final Gson plain;

  OwnFields(Gson plain) {
    this.plain = plain;
  }

  @Override
  public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> type) {
    // For a type that is not generic, Gson does this itself wherever it is an item or a field.
    if (type.getType() instanceof Class
        || Modifier.isFinal(type.getRawType().getModifiers())
        || !goesByFields(plain.getAdapter(type))) {
      return null;
    }
    TypeAdapter<T> declared = gson.getDelegateAdapter(this, type);
    return new TypeAdapter<>() {
      @Override
      public void write(JsonWriter out, @Nullable T value) throws IOException {
        if (value == null || value.getClass() == type.getRawType()) {
          declared.write(out, value);
        } else {
          gson.toJson(value, value.getClass(), out);
        }
      }

      @Override
      public T read(JsonReader in) throws IOException {
        return declared.read(in);
      }
    };
  }
}
