package dev.belfry.http.body;

import dev.belfry.http.Content;
import dev.belfry.http.access.BodyBytes;
import dev.belfry.http.access.HttpAccess;
import dev.belfry.support.Wording;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Builds a multipart body whose parts are opened only as they are sent. */
final class Multipart {
  private static final Pattern BOUNDARY =
      Pattern.compile("(?i);\\s*boundary\\s*=\\s*(?:\"([^\"]+)\"|([^\\s;\"]+))");

  /** A part, and what stands between its boundary and its bytes. */
  private record Section(String headers, Content content) {}

  private final List<Section> sections = new ArrayList<>();

  void add(String name, Content part) {
    String fileName = HttpAccess.get().bytes(part).fileName();
    sections.add(
        new Section(
            "\r\nContent-Disposition: form-data; name="
                + quoted(name, name)
                + (fileName == null ? "" : "; filename=" + quoted(fileName, name))
                + part.mediaType().map(type -> "\r\nContent-Type: " + type).orElse("")
                + "\r\n\r\n",
            part));
  }

  /** Escapes with backslashes, which servers undo; few undo the {@code %22} that browsers send. */
  private static String quoted(String text, String part) {
    if (text.chars().anyMatch(Character::isISOControl)) {
      throw new IllegalArgumentException(
          "The name or file name of part " + Wording.quote(part) + " holds a control character.");
    }
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  /** Returns the parts under a media type, with its boundary if it has one and else a new one. */
  Content toContent(String mediaType) {
    Matcher given = BOUNDARY.matcher(mediaType);
    boolean hasBoundary = given.find();
    String boundary =
        hasBoundary ? given.group(given.group(1) != null ? 1 : 2) : UUID.randomUUID().toString();
    List<Content> all = new ArrayList<>();
    for (Section section : sections) {
      all.add(Content.of("--" + boundary + section.headers));
      all.add(section.content);
      all.add(Content.of("\r\n"));
    }
    all.add(Content.of("--" + boundary + "--\r\n"));
    return HttpAccess.get()
        .content(
            BodyBytes.from(
                () -> new Joined(all.iterator()),
                all.stream().anyMatch(piece -> piece.length() < 0)
                    ? -1
                    : all.stream().mapToLong(Content::length).sum(),
                all.stream().allMatch(Content::isRepeatable),
                hasBoundary ? mediaType : mediaType + "; boundary=" + boundary));
  }

  private static final class Joined extends BlockInputStream {
    private final Iterator<Content> rest;
    private InputStream current = InputStream.nullInputStream();

    Joined(Iterator<Content> rest) {
      this.rest = rest;
    }

    @Override
    protected int readSome(byte[] into, int offset, int length) throws IOException {
      int count = current.read(into, offset, length);
      while (count < 0 && rest.hasNext()) {
        current.close();
        current = rest.next().open();
        count = current.read(into, offset, length);
      }
      return count;
    }

    @Override
    public void close() throws IOException {
      rest.forEachRemaining(Streams::discard);
      current.close();
    }
  }
}
