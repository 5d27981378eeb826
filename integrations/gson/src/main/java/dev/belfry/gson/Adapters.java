package dev.belfry.gson;

import com.google.gson.Gson;
import com.google.gson.reflect.TypeToken;
import java.lang.reflect.Type;

/** What Gson's adapters say of a type. */
final class Adapters {
  private Adapters() {}

  /** Gson has no other way to say that it has no adapter of a type's own. */
  static boolean goesByFields(Gson gson, Type type) {
    return gson.getAdapter(TypeToken.get(type))
        .getClass()
        .getName()
        .contains("ReflectiveTypeAdapterFactory");
  }

  /** Returns a value's own class, where the declared one would leave some of its fields out. */
  static Type typeToWrite(Gson gson, Object value, Type declared) {
    return (declared instanceof Class<?> parent
            && parent != value.getClass()
            && goesByFields(gson, parent))
        ? value.getClass()
        : declared;
  }
}
