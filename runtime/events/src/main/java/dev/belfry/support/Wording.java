package dev.belfry.support;

import java.util.Collection;
import java.util.function.UnaryOperator;

/** Pieces of error messages. */
public final class Wording {
  private static final int LONGEST_QUOTE = 200;

  private Wording() {}

  /** Puts {@code text} in quotes, on one line and cut to a readable length. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("'");
    for (int i = 0; i < Math.min(text.length(), LONGEST_QUOTE); i++) {
      char c = text.charAt(i);
      quoted.append(Character.isISOControl(c) ? String.format("\\u%04x", (int) c) : c);
    }
    return quoted.append(text.length() > LONGEST_QUOTE ? "...'" : "'").toString();
  }

  /** Returns "1 argument", "2 arguments" and so on. */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** Returns a sentence that offers the nearest candidate, or nothing if there is none. */
  public static String didYouMean(String wrong, Collection<String> candidates) {
    return didYouMean(candidate -> wrong, candidates);
  }

  /** Like {@link #didYouMean(String, Collection)}, where the text depends on the candidate. */
  public static String didYouMean(UnaryOperator<String> wrong, Collection<String> candidates) {
    String nearest = null;
    int least = Integer.MAX_VALUE;
    for (String candidate : candidates) {
      int distance = distance(wrong.apply(candidate), candidate);
      if (distance < least) {
        least = distance;
        nearest = candidate;
      }
    }
    return nearest == null ? "" : " Did you mean " + quote(nearest) + "?";
  }

  /** Counts the insertions, deletions, replacements and swaps that turn one text into the other. */
  private static int distance(String from, String to) {
    int[][] edits = new int[from.length() + 1][to.length() + 1];
    for (int i = 0; i <= from.length(); i++) {
      for (int j = 0; j <= to.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replace = edits[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replace, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && from.charAt(i - 1) == to.charAt(j - 2)
            && from.charAt(i - 2) == to.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[from.length()][to.length()];
  }
}
