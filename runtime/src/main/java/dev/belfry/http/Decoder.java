package dev.belfry.http;

import dev.belfry.checks.Wording;
import dev.belfry.codec.DataType;
import dev.belfry.http.syntax.Charsets;
import dev.belfry.http.syntax.QueryString;
import dev.belfry.http.syntax.Secrets;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns one call's response into what its caller asked for. */
final class Decoder {
  private static final int EXCERPT_LENGTH = 200;

  /** A value that is shorter is too common a text to be taken out of a message. */
  private static final int SHORTEST_SECRET = 4;

  private static final Pattern NAME = Pattern.compile("(?<![\\w-])([\\w-]++)\"?\\s*+[:=]\\s*+");
  private static final Pattern VALUE =
      Pattern.compile("\"[^\"]*+\"?|(?i:bearer |basic )?[^\\s,;&{}\\[\\]<\"]++");

  private final Engine engine;
  private final Request request;

  Decoder(Engine engine, CallState call) {
    this.engine = engine;
    this.request = call.lastSent;
  }

  /** Tells whether a type is read without a codec. */
  static boolean isRaw(DataType<?> type) {
    Class<?> raw = type.rawType();
    return raw == String.class
        || raw == byte[].class
        || raw == InputStream.class
        || raw == Content.class
        || raw == Void.class;
  }

  <T> Response<T> response(Response<Content> response, DataType<T> type) {
    return response.readAs(response.isSuccessful() || isRaw(type) ? decode(response, type) : null);
  }

  <T> T required(Response<Content> response, DataType<T> type) {
    T value = nullable(response, type);
    if (value == null) {
      throw new BodyException(
          describe(response)
              + " That gives no "
              + type
              + ". If it is to be expected, return Optional, Response or a @Nullable type.",
          null);
    }
    return value;
  }

  <T> Optional<T> optional(Response<Content> response, DataType<T> type) {
    return response.status() == 404 || response.status() == 204
        ? Optional.empty()
        : Optional.ofNullable(nullable(response, type));
  }

  <T> @Nullable T nullable(Response<Content> response, DataType<T> type) {
    if (!response.isSuccessful()) {
      throw new HttpStatusException(response, this);
    }
    return decode(response, type);
  }

  @SuppressWarnings("unchecked") // Each raw value is of the class that was compared just before it.
  <T> @Nullable T decode(Response<Content> response, DataType<T> type) {
    Content content = response.content();
    Class<?> raw = type.rawType();
    try {
      if (raw == String.class) {
        return (T) content.text();
      } else if (raw == byte[].class) {
        return (T) content.bytes();
      } else if (raw == InputStream.class) {
        return (T) content.open();
      } else if (raw == Content.class) {
        return (T) content;
      } else if (raw == Void.class) {
        return null;
      }
      byte[] bytes = Charsets.utf8(content.plain(), content.mediaType().orElse(null));
      return isBlank(bytes) ? null : engine.codec(type).decode(bytes, type);
    } catch (IOException | RuntimeException e) {
      // The codec's own message may quote the body.
      String reason = scrub(String.valueOf(e.getMessage()));
      throw new BodyException(
          describe(response) + " That cannot be read as " + type + ": " + reason,
          reason.equals(e.getMessage()) ? e : null);
    }
  }

  private static boolean isBlank(byte[] bytes) {
    for (byte b : bytes) {
      if (b != ' ' && b != '\r' && b != '\n' && b != '\t') {
        return false;
      }
    }
    return true;
  }

  /** Gives the status, the content type and the start of the body. */
  String describe(Response<Content> response) {
    Content content = response.content();
    String start =
        request
            + " was answered with "
            + response.status()
            + content.mediaType().map(type -> " (" + type + ")").orElse("");
    byte[] bytes = content.held();
    if (bytes == null || bytes.length == 0) {
      return start + (bytes == null ? "." : " and no body.");
    }
    String coding = content.coding();
    if (coding != null) {
      return start + " and a body in the coding " + Wording.quote(coding) + ".";
    }
    // More is read than is shown, so that a secret is not cut in two before it is found.
    byte[] head = Arrays.copyOf(bytes, Math.min(bytes.length, 40 * EXCERPT_LENGTH));
    String text = Charsets.text(head, content.mediaType().orElse(null));
    return start + ": " + Wording.quote(scrub(text).replaceAll("\\s+", " ").strip()) + ".";
  }

  /**
   * Takes out of a server's text the secrets that the request gave it, and values with secret
   * names.
   */
  private String scrub(String text) {
    List<String> secrets = new ArrayList<>();
    for (Map.Entry<String, String> line : request.headers().lines()) {
      if (engine.isSecret(line.getKey())) {
        secrets.addAll(
            List.of(line.getValue().replaceFirst("^(?i)(basic|bearer) ", "").split("[\\s;=]+", 0)));
      }
    }
    for (String pair : request.url().queryPairs()) {
      if (engine.isSecret(QueryString.name(pair))) {
        secrets.addAll(List.of(QueryString.value(pair), pair.substring(pair.indexOf('=') + 1)));
      }
    }
    return secrets.stream()
        .filter(secret -> secret.length() >= SHORTEST_SECRET)
        .reduce(hideNamedSecrets(text), (clean, secret) -> clean.replace(secret, Secrets.HIDDEN));
  }

  private String hideNamedSecrets(String text) {
    StringBuilder clean = new StringBuilder();
    int copied = 0;
    Matcher name = NAME.matcher(text);
    Matcher value = VALUE.matcher(text);
    while (name.find()) {
      if (name.start() >= copied
          && engine.isSecret(name.group(1))
          && value.region(name.end(), text.length()).lookingAt()) {
        clean.append(text, copied, name.end()).append(Secrets.HIDDEN);
        copied = value.end();
      }
    }
    return clean.append(text, copied, text.length()).toString();
  }
}
