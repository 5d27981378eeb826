package dev.belfry.http.body;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.codec.Codec;
import dev.belfry.codec.DataType;
import dev.belfry.http.BodyException;
import dev.belfry.http.Content;
import dev.belfry.http.HttpException;
import dev.belfry.http.Request;
import dev.belfry.http.Response;
import dev.belfry.http.access.HttpAccess;
import dev.belfry.http.syntax.Charsets;
import dev.belfry.support.Wording;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns one call's response into what its caller asked for. */
public final class ResponseDecoder {
  private static final int EXCERPT_LENGTH = 200;

  private final BodyCodec codec;
  private final Redactor redactor;
  private final Request request;

  /** Makes the decoder for a request as it was last sent, whose secrets its messages leave out. */
  public ResponseDecoder(BodyCodec codec, Redactor redactor, Request request) {
    this.codec = codec;
    this.redactor = redactor;
    this.request = request;
  }

  public <T> Response<T> response(Response<Content> response, DataType<T> type) {
    return HttpAccess.get()
        .readAs(
            response,
            response.isSuccessful() || BodyCodec.isRaw(type) ? decode(response, type) : null);
  }

  public <T> T required(Response<Content> response, DataType<T> type) {
    T value = nullable(response, type);
    if (value == null) {
      throw new BodyException(
          describe(response)
              + " That gives no "
              + type
              + ". If it is to be expected, return Optional, Response or a @Nullable type. On a method that is inherited from a class file, javac 17 may not see @Nullable, so use Optional there.",
          null);
    }
    return value;
  }

  public <T> Optional<T> optional(Response<Content> response, DataType<T> type) {
    return response.status() == 404 || response.status() == 204
        ? Optional.empty()
        : Optional.ofNullable(nullable(response, type));
  }

  public <T> @Nullable T nullable(Response<Content> response, DataType<T> type) {
    if (!response.isSuccessful()) {
      throw HttpAccess.get()
          .badStatus(describe(response), response, wanted -> decode(response, wanted));
    }
    return decode(response, type);
  }

  @SuppressWarnings("unchecked") // Each raw value is of the class that was compared just before it.
  private <T> @Nullable T decode(Response<Content> response, DataType<T> type) {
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
      byte[] bytes =
          Charsets.utf8(HttpAccess.get().bytes(content).plain(), content.mediaType().orElse(null));
      return isBlank(bytes) ? null : codec.require(type).decode(bytes, type);
    } catch (IOException | RuntimeException e) {
      throw unreadable(describe(response), type, e);
    }
  }

  /** What a codec is to do with an event's data. */
  public interface Reading<T> {
    @Nullable T with(Codec codec) throws IOException;
  }

  public static boolean eventNeedsCodec(DataType<?> type) {
    return type.rawType() != String.class && type.rawType() != byte[].class;
  }

  /** Throws unless events can be read as a type. */
  public void checkEventType(DataType<?> type) {
    if (eventNeedsCodec(type)) {
      if (BodyCodec.isRaw(type)) {
        throw new IllegalArgumentException(
            "An event cannot be read as " + type + ". Use String or byte[].");
      }
      codec.require(type);
    }
  }

  @SuppressWarnings("unchecked") // Each raw value is of the class that was compared just before it.
  public <T> @Nullable T eventData(String event, byte[] data, DataType<T> type) {
    if (type.rawType() == String.class) {
      return (T) new String(data, UTF_8);
    }
    return type.rawType() == byte[].class
        ? (T) data
        : readEvent(event, type, json -> json.decode(data, type));
  }

  public <T> @Nullable T readEvent(String event, DataType<?> type, Reading<T> reading) {
    Codec json = codec.require(type);
    try {
      return reading.with(json);
    } catch (IOException | RuntimeException e) {
      throw unreadable(
          request + " was answered with an event " + Wording.quote(event) + ".", type, e);
    }
  }

  public HttpException errorEvent(String event, byte[] data) {
    return HttpAccess.get()
        .errorEvent(
            request
                + " failed with the event "
                + Wording.quote(event)
                + (data.length == 0 ? "." : ": " + excerpt(data, null) + "."),
            event,
            new String(data, UTF_8),
            type -> eventData(event, data, type));
  }

  /**
   * Describes an answer that is no stream of events. It reads once, since the body may never end.
   */
  public BodyException noEvents(Response<Content> response, InputStream body) {
    byte[] start = new byte[40 * EXCERPT_LENGTH];
    int count;
    try {
      count = Math.max(0, body.read(start));
    } catch (IOException e) {
      count = 0;
    }
    return new BodyException(
        describe(response, Arrays.copyOf(start, count))
            + " That is no stream of events, which has the type text/event-stream or application/x-ndjson.",
        null);
  }

  private BodyException unreadable(String answer, DataType<?> type, Exception failure) {
    // The codec's own message may quote the body.
    String reason = redactor.scrub(String.valueOf(failure.getMessage()), request);
    return new BodyException(
        answer + " That cannot be read as " + type + ": " + reason,
        reason.equals(failure.getMessage()) ? failure : null);
  }

  public static boolean isBlank(byte[] bytes) {
    for (byte b : bytes) {
      if (b != ' ' && b != '\r' && b != '\n' && b != '\t') {
        return false;
      }
    }
    return true;
  }

  /** Gives the status, the content type and the start of the body. */
  private String describe(Response<Content> response) {
    return describe(response, HttpAccess.get().bytes(response.content()).held());
  }

  private String describe(Response<Content> response, byte @Nullable [] bytes) {
    Content content = response.content();
    String start =
        request
            + " was answered with "
            + response.status()
            + content.mediaType().map(type -> " (" + type + ")").orElse("");
    if (bytes == null || bytes.length == 0) {
      return start + (bytes == null ? "." : " and no body.");
    }
    String coding = HttpAccess.get().bytes(content).coding();
    if (coding != null) {
      return start + " and a body in the coding " + Wording.quote(coding) + ".";
    }
    return start + ": " + excerpt(bytes, content.mediaType().orElse(null)) + ".";
  }

  private String excerpt(byte[] bytes, @Nullable String mediaType) {
    // More is read than is shown, so that a secret is not cut in two before it is found.
    byte[] head = Arrays.copyOf(bytes, Math.min(bytes.length, 40 * EXCERPT_LENGTH));
    String text = Charsets.text(head, mediaType);
    return Wording.quote(redactor.scrub(text, request).replaceAll("\\s+", " ").strip());
  }
}
