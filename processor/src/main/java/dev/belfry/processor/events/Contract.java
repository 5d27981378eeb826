package dev.belfry.processor.events;

import dev.belfry.http.syntax.Charsets;
import dev.belfry.plugins.Version;
import dev.belfry.support.Wording;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a schema promises, and the file that records it.
 *
 * @param wire whether the terms are {@link WireTerms}, and not {@link ContractTerms}
 * @param version the schema's version, or an empty string
 * @param terms the signature of each term, such as {@code event order.placed} or {@code record
 *     shop.Order}
 */
record Contract(boolean wire, String version, SortedMap<String, String> terms) {
  private static final String FORMAT = "belfry-contract 1";
  private static final String WIRE_FORMAT = "belfry-wire-contract 1";
  private static final String UNVERSIONED = "none";
  private static final Pattern TERM =
      Pattern.compile("(event \\S+) (\\(.*\\) -> .+)|((?:record|enum|sealed) \\S+) (\\(.*\\))");

  /** Returns the text of the file. */
  String format() {
    StringBuilder text =
        new StringBuilder(
            (wire ? WIRE_FORMAT : FORMAT)
                + "\nversion "
                + (version.isEmpty() ? UNVERSIONED : version)
                + "\n");
    terms.forEach(
        (term, signature) -> text.append(term).append(' ').append(signature).append('\n'));
    return text.toString();
  }

  /** Reads a file, whatever an editor has done to its encoding, line ends and white space. */
  static Contract parse(byte[] file) {
    List<String> lines =
        Charsets.text(file, null)
            .lines()
            .map(line -> line.replaceAll("[\\s\\p{Z}]+", " ").strip())
            .toList();
    boolean begun = false;
    boolean wire = false;
    String version = null;
    SortedMap<String, String> terms = new TreeMap<>();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      Matcher term = TERM.matcher(line);
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      if (!begun) {
        wire = line.equals(WIRE_FORMAT);
        begun = wire || line.equals(FORMAT);
        if (!begun) {
          throw malformed(
              i,
              line,
              line.matches("belfry-(wire-)?contract \\d+")
                  ? "is a format that needs a newer Belfry"
                  : "should be '" + FORMAT + "'");
        }
      } else if (version == null) {
        if (!line.startsWith("version ")) {
          throw malformed(i, line, "should give the version");
        }
        String given = line.substring("version ".length());
        version = given.equals(UNVERSIONED) ? "" : Version.parse(given).toString();
      } else if (!term.matches() || line.contains("\uFFFD")) {
        throw malformed(i, line, "is not an event, a record, an enum or a sealed type in UTF-8");
      } else if (terms.put(
              term.group(term.group(1) != null ? 1 : 3), term.group(term.group(1) != null ? 2 : 4))
          != null) {
        throw malformed(i, line, "repeats an earlier one");
      }
    }
    if (version == null || terms.isEmpty()) {
      throw new IllegalArgumentException("It lists no events.");
    }
    return new Contract(wire, version, terms);
  }

  private static IllegalArgumentException malformed(int index, String line, String fault) {
    return new IllegalArgumentException(
        "Line " + (index + 1) + ", " + Wording.quote(line) + ", " + fault + ".");
  }
}
