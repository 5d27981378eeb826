package dev.belfry.http.body;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.codec.Codec;
import dev.belfry.codec.DataType;
import dev.belfry.http.BodyException;
import dev.belfry.http.Content;
import dev.belfry.http.access.BodyBytes;
import dev.belfry.http.access.HttpAccess;
import dev.belfry.http.syntax.Charsets;
import dev.belfry.http.syntax.WireText;
import dev.belfry.http.values.Style;
import dev.belfry.support.Require;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gathers a call's body, which is one value, a form, or parts. */
public final class RequestBody {
  private static final Pattern JSON = Pattern.compile("(?i)[^;]*[/+]json\\b");

  private final BodyCodec codecs;
  private @Nullable String text;
  private @Nullable Content content;
  private boolean typeIsGiven;
  private @Nullable List<String> fields;
  private @Nullable Multipart multipart;

  public RequestBody(BodyCodec codecs) {
    this.codecs = codecs;
  }

  public void set(Object value, DataType<?> type) {
    refuseSecondKind(content != null || fields != null || multipart != null);
    text = value instanceof String string ? string : null;
    typeIsGiven = value instanceof Content;
    content = toContent(value, type);
  }

  public void addField(String name, @Nullable Object value) {
    refuseSecondKind(content != null || multipart != null);
    List<String> all = fields != null ? fields : new ArrayList<>();
    all.addAll(codecs.values().pairs(name, value));
    fields = all;
  }

  public void addPart(String name, @Nullable Object value) {
    refuseSecondKind(content != null || fields != null);
    Require.text(name, "part's name");
    Multipart all = multipart != null ? multipart : new Multipart();
    Style.Styled given = Style.Styled.of(value);
    WireText.items(given.value()).forEach(item -> all.add(name, part(name, item, given.style())));
    multipart = all;
  }

  private Content part(String name, Object value, Style style) {
    String simple = codecs.values().part(name, value, style);
    if (simple != null) {
      return wrap(simple.getBytes(UTF_8), null);
    }
    Content part = toContent(value, DataType.of(value.getClass()));
    // Servers take a part with no file name for text.
    return value instanceof byte[] || value instanceof InputStream ? part.withFileName(name) : part;
  }

  private static void refuseSecondKind(boolean taken) {
    if (taken) {
      throw new IllegalArgumentException("A request has one body: a value, form fields, or parts.");
    }
  }

  private Content toContent(Object value, DataType<?> type) {
    if (value instanceof Content given) {
      return given;
    } else if (value instanceof String string) {
      return Content.of(string);
    } else if (value instanceof byte[] bytes) {
      return Content.of(bytes);
    } else if (value instanceof Path file) {
      return Content.of(file);
    } else if (value instanceof File file) {
      return Content.of(file.toPath());
    } else if (value instanceof InputStream stream) {
      return Content.of(stream, -1);
    }
    Codec codec = codecs.require(type);
    try {
      return wrap(codec.encode(value, type), codec.mediaType());
    } catch (IOException | RuntimeException e) {
      throw new BodyException("A " + type + " cannot be encoded: " + e.getMessage(), e);
    }
  }

  /**
   * Returns the body, under the media type that the call asks for. The resource's default does not
   * displace that of a form, of parts or of a {@link Content}.
   */
  public Content toContent(Optional<String> callsType, Optional<String> defaultType) {
    // An interface may say JSON for all its methods, and cannot mean those that send a form.
    Optional<String> formsType = callsType.filter(type -> !JSON.matcher(type).lookingAt());
    if (multipart != null) {
      return multipart.toContent(formsType.orElse("multipart/form-data"));
    }
    if (fields != null) {
      return wrap(
          String.join("&", fields).getBytes(UTF_8),
          formsType.orElse("application/x-www-form-urlencoded"));
    }
    Optional<String> askedType = typeIsGiven ? callsType : callsType.or(() -> defaultType);
    if (content == null || askedType.isEmpty()) {
      return content != null ? content : Content.empty();
    }
    if (text == null) {
      BodyBytes bytes = HttpAccess.get().bytes(content);
      return HttpAccess.get().content(bytes.typed(askedType.get(), bytes.coding()));
    }
    Charset charset = Charsets.declared(askedType.get());
    if (!charset.newEncoder().canEncode(text)) {
      throw new IllegalArgumentException(
          "The body has characters that its charset, " + charset + ", cannot hold.");
    }
    return wrap(text.getBytes(charset), askedType.get());
  }

  private static Content wrap(byte[] bytes, @Nullable String mediaType) {
    return HttpAccess.get().content(BodyBytes.wrap(bytes, mediaType));
  }
}
