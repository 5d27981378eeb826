package dev.belfry.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.checks.Require;
import dev.belfry.checks.Wording;
import dev.belfry.http.syntax.Charsets;
import dev.belfry.http.syntax.HeaderSyntax;
import java.io.ByteArrayInputStream;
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
 */
public final class Content {
  /** Opens the bytes from their start. */
  interface Source {
    InputStream open() throws IOException;
  }

  private static final String BINARY = "application/octet-stream";
  private static final Content EMPTY = wrap(new byte[0], null);

  private final byte @Nullable [] bytes;
  private final Source source;
  private final long length;
  private final boolean repeatable;
  private final @Nullable String mediaType;
  private final @Nullable String fileName;

  /** The content codings that the bytes are still in, if any. */
  private final @Nullable String coding;

  private Content(
      byte @Nullable [] bytes,
      Source source,
      long length,
      boolean repeatable,
      @Nullable String mediaType,
      @Nullable String fileName,
      @Nullable String coding) {
    this.coding = coding;
    this.bytes = bytes;
    this.source = source;
    this.length = length;
    this.repeatable = repeatable;
    this.mediaType = mediaType;
    this.fileName = fileName;
  }

  /** Holds an array that nobody else will change. */
  static Content wrap(byte[] bytes, @Nullable String mediaType) {
    return new Content(
        bytes, () -> new ByteArrayInputStream(bytes), bytes.length, true, mediaType, null, null);
  }

  static Content from(Source source, long length, boolean repeatable, String mediaType) {
    return new Content(null, source, length, repeatable, mediaType, null, null);
  }

  /** Returns the absence of a body. */
  public static Content empty() {
    return EMPTY;
  }

  /** Holds a copy of some bytes, as {@code application/octet-stream}. */
  public static Content of(byte[] bytes) {
    return wrap(Require.present(bytes, "array").clone(), BINARY);
  }

  /** Holds a text, as UTF-8 {@code text/plain}. */
  public static Content of(String text) {
    return wrap(Require.present(text, "text").getBytes(UTF_8), "text/plain; charset=UTF-8");
  }

  /** Streams a file from disk, under its own name and with a media type guessed from that. */
  public static Content of(Path file) {
    try {
      if (!Files.isRegularFile(Require.present(file, "file")) || !Files.isReadable(file)) {
        throw new IllegalArgumentException(file + " is not a file that can be read.");
      }
      String name = String.valueOf(file.getFileName());
      String type = java.net.URLConnection.guessContentTypeFromName(name);
      return from(
              () -> Files.newInputStream(file),
              Files.size(file),
              true,
              type != null ? type : BINARY)
          .withFileName(name);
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
    Source once =
        () -> {
          InputStream taken = unread.getAndSet(null);
          if (taken == null) {
            throw new BodyException("This body is a stream, and has been read already.", null);
          }
          return taken;
        };
    return from(once, Math.max(-1, length), false, BINARY);
  }

  /** Returns the same bytes under another media type. */
  public Content withMediaType(String mediaType) {
    return typed(HeaderSyntax.value("Content-Type", mediaType));
  }

  Content typed(@Nullable String mediaType) {
    return typed(mediaType, coding);
  }

  Content typed(@Nullable String mediaType, @Nullable String coding) {
    return new Content(bytes, source, length, repeatable, mediaType, fileName, coding);
  }

  /** Returns the same bytes, read through another source. */
  Content readFrom(Source other) {
    return new Content(null, other, length, repeatable, mediaType, fileName, coding);
  }

  @Nullable String coding() {
    return coding;
  }

  /**
   * Returns all the bytes, unless they are in a coding and so would be garbage as a text or value.
   */
  byte[] plain() {
    byte[] all = array();
    if (coding != null && all.length > 0) {
      throw new BodyException(
          "The body has the content coding "
              + Wording.quote(coding)
              + ", which Belfry cannot decode. Take it as bytes, or do not accept that coding.",
          null);
    }
    return all;
  }

  /** Returns the same bytes with the file name that they have as a part of a multipart body. */
  public Content withFileName(String fileName) {
    return new Content(
        bytes,
        source,
        length,
        repeatable,
        mediaType,
        Require.present(fileName, "file name"),
        coding);
  }

  /** Returns the media type, with its parameters. */
  public Optional<String> mediaType() {
    return Optional.ofNullable(mediaType);
  }

  @Nullable String fileName() {
    return fileName;
  }

  /** Returns the number of bytes, or -1 if it is not known. */
  public long length() {
    return length;
  }

  /** Tells whether the bytes can be read more than once. */
  public boolean isRepeatable() {
    return repeatable;
  }

  /** Opens the bytes for reading. */
  public InputStream open() throws IOException {
    return source.open();
  }

  /** Reads all the bytes into a new array. */
  public byte[] bytes() {
    return bytes != null ? bytes.clone() : array();
  }

  /** Returns the bytes if they are in memory, else null. They must not be changed. */
  byte @Nullable [] held() {
    return bytes;
  }

  /** Returns all the bytes, which must not be changed. */
  byte[] array() {
    if (bytes != null) {
      return bytes;
    }
    try (InputStream in = open()) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new BodyException("The body cannot be read: " + e, e);
    }
  }

  /**
   * Reads the bytes as text: by their byte-order mark, else their declared charset if the JVM knows
   * it, else as UTF-8.
   *
   * @throws BodyException if they are a response's, in a content coding that was not undone
   */
  public String text() {
    return Charsets.text(plain(), mediaType);
  }

  @Override
  public String toString() {
    return (length < 0 ? "a stream" : Wording.count(length, "byte"))
        + (mediaType == null ? "" : " of " + mediaType);
  }

  /** Closes a stream that was never sent. */
  void discard() {
    try {
      Bodies.closeQuietly(open());
    } catch (IOException | BodyException sentAlready) {
      // Whoever opened it has closed it.
    }
  }
}
