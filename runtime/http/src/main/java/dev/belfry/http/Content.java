package dev.belfry.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.http.access.BodyBytes;
import dev.belfry.http.syntax.Charsets;
import dev.belfry.http.syntax.HeaderSyntax;
import dev.belfry.support.Require;
import dev.belfry.support.Wording;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a body, with their media type. They are held in memory, read from a file each time
 * they are sent, or read once from a stream.
 *
 * <pre>{@code
 * api.put("/report").body(Content.of(file).withMediaType("text/csv")).send();
 * }</pre>
 */
public final class Content {
  private static final String BINARY = "application/octet-stream";
  private static final Content EMPTY = new Content(BodyBytes.wrap(new byte[0], null));

  final BodyBytes bytes;

  Content(BodyBytes bytes) {
    this.bytes = bytes;
  }

  /** Returns the content of a request or response that has no body. */
  public static Content empty() {
    return EMPTY;
  }

  /** Holds a copy of some bytes, as {@code application/octet-stream}. */
  public static Content of(byte[] bytes) {
    return new Content(BodyBytes.wrap(Require.present(bytes, "array").clone(), BINARY));
  }

  /** Holds a text, as UTF-8 {@code text/plain}. */
  public static Content of(String text) {
    return new Content(
        BodyBytes.wrap(Require.present(text, "text").getBytes(UTF_8), "text/plain; charset=UTF-8"));
  }

  /**
   * Streams a file from disk, under its own name and with a media type guessed from that.
   *
   * @throws IllegalArgumentException if it is not a regular file that can be read
   */
  public static Content of(Path file) {
    try {
      if (!Files.isRegularFile(Require.present(file, "file")) || !Files.isReadable(file)) {
        throw new IllegalArgumentException(file + " is not a file that can be read.");
      }
      String name = String.valueOf(file.getFileName());
      String type = java.net.URLConnection.guessContentTypeFromName(name);
      return new Content(
          BodyBytes.from(
                  () -> Files.newInputStream(file),
                  Files.size(file),
                  true,
                  type != null ? type : BINARY)
              .named(name));
    } catch (IOException e) {
      throw new IllegalArgumentException(file + " cannot be read: " + e, e);
    }
  }

  /**
   * Streams bytes once, so a call with them is never sent again. The stream is closed afterwards.
   *
   * @param length how many there are, or -1 if that is not known
   */
  public static Content of(InputStream stream, long length) {
    AtomicReference<@Nullable InputStream> unread =
        new AtomicReference<>(Require.present(stream, "stream"));
    BodyBytes.Source once =
        () -> {
          InputStream taken = unread.getAndSet(null);
          if (taken == null) {
            throw new BodyException("This body is a stream, and has been read already.", null);
          }
          return taken;
        };
    return new Content(BodyBytes.from(once, Math.max(-1, length), false, BINARY));
  }

  /**
   * Returns the same bytes under another media type.
   *
   * @throws IllegalArgumentException if it cannot be sent in a header
   */
  public Content withMediaType(String mediaType) {
    return new Content(bytes.typed(HeaderSyntax.value("Content-Type", mediaType), bytes.coding()));
  }

  /** Returns the same bytes with the file name that they have as a part of a multipart body. */
  public Content withFileName(String fileName) {
    return new Content(bytes.named(Require.present(fileName, "file name")));
  }

  /** Returns the media type with its parameters, if there is one. */
  public Optional<String> mediaType() {
    return Optional.ofNullable(bytes.mediaType());
  }

  /** Returns the number of bytes, or -1 if it is not known. */
  public long length() {
    return bytes.length();
  }

  /** Tells whether the bytes can be read more than once. */
  public boolean isRepeatable() {
    return bytes.repeatable();
  }

  /**
   * Opens the bytes for reading. Close the stream afterwards.
   *
   * @throws IOException if their file cannot be opened
   * @throws BodyException if they are a stream that has been opened already
   */
  public InputStream open() throws IOException {
    return bytes.source().open();
  }

  /**
   * Reads all the bytes into a new array. It blocks while a file or a stream is read.
   *
   * @throws BodyException if the bytes cannot be read, or are a stream that has been read already
   */
  public byte[] bytes() {
    return bytes.held() != null ? bytes.all().clone() : bytes.all();
  }

  /**
   * Reads the bytes as text: by their byte-order mark, else their declared charset if the JVM knows
   * it, else as UTF-8. It blocks while a file or a stream is read.
   *
   * @throws BodyException if the bytes cannot be read, or are a stream that has been read already,
   *     or are in a content coding that was not undone
   */
  public String text() {
    return Charsets.text(bytes.plain(), bytes.mediaType());
  }

  @Override
  public String toString() {
    return (length() < 0 ? "a stream" : Wording.count(length(), "byte"))
        + mediaType().map(type -> " of " + type).orElse("");
  }
}
