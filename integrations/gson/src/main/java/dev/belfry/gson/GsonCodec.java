package dev.belfry.gson;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
import com.google.gson.Strictness;
import com.google.gson.ToNumberPolicy;
import dev.belfry.codec.Codec;
import dev.belfry.codec.DataType;
import dev.belfry.support.Require;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes JSON with Gson.
 *
 * <pre>{@code
 * Resource.builder().codec(GsonCodec.create())
 * }</pre>
 */
public final class GsonCodec implements Codec {
  private final Gson given;
  private final Gson gson;

  private GsonCodec(Gson given) {
    this.given = given;
    this.gson = given.newBuilder().registerTypeAdapterFactory(new OwnFields(given)).create();
  }

  /**
   * Makes a codec that takes only well-formed JSON, and fails on an enum constant that it does not
   * know. It knows {@code Optional}, and writes times as ISO 8601 and bytes as Base64.
   */
  public static GsonCodec create() {
    return new GsonCodec(
        new GsonBuilder()
            .setStrictness(Strictness.STRICT)
            .disableHtmlEscaping()
            .setObjectToNumberStrategy(ToNumberPolicy.LONG_OR_DOUBLE)
            .registerTypeAdapterFactory(new JdkAdapters())
            .create());
  }

  /** Makes a codec with your own instance, whose settings it leaves as they are. */
  public static GsonCodec create(Gson gson) {
    return new GsonCodec(Require.present(gson, "Gson"));
  }

  @Override
  public String mediaType() {
    return "application/json";
  }

  @Override
  public byte[] encode(@Nullable Object value, DataType<?> type) throws IOException {
    try {
      String json =
          gson.toJson(
              value, value == null ? type.toType() : OwnFields.typeOf(gson, value, type.toType()));
      if (value != null && json.equals("null") && value.getClass().getCanonicalName() == null) {
        throw new IOException(
            "Gson writes an anonymous or local class as null. Give the class a name of its own.");
      }
      return json.getBytes(UTF_8);
    } catch (JsonParseException | IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  @Override
  public <T> @Nullable T decode(byte[] bytes, DataType<T> type) throws IOException {
    try {
      return gson.fromJson(new String(bytes, UTF_8), type.toType());
    } catch (
        RuntimeException e) { // Gson passes on what a record's constructor throws in a plain one.
      throw new IOException(e.getMessage(), e);
    }
  }

  /**
   * Accepts what Gson can read back as it was. That leaves out {@code Object}, and an interface or
   * an abstract class, sealed or not, unless the instance has an adapter for it.
   */
  @Override
  public void checkMessageType(DataType<?> type) {
    new MessageTypes(given).check(type.toType());
  }
}
