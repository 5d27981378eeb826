package dev.belfry.http.cookies;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Which domains a host may share cookies with. */
final class Domains {
  private static final Pattern ADDRESS = Pattern.compile("[0-9.]+|\\[.*");

  /**
   * Stands in for the Public Suffix List, which is large and keeps changing: a single label, or one
   * of the usual second levels of a country.
   */
  private static final Pattern PUBLIC =
      Pattern.compile("([^.]*|(ac|co|com|edu|go|gob|gov|govt|mil|ne|net|or|org)\\.[a-z]{2})\\.?");

  private Domains() {}

  /** Returns a host, and then each domain above it that is not a public suffix. */
  static List<String> of(String host) {
    List<String> domains = new ArrayList<>(List.of(host));
    if (!ADDRESS.matcher(host).matches()) {
      for (int dot = host.indexOf('.'); dot >= 0; dot = host.indexOf('.', dot + 1)) {
        String above = host.substring(dot + 1);
        if (!PUBLIC.matcher(above).matches()) {
          domains.add(above);
        }
      }
    }
    return domains;
  }
}
