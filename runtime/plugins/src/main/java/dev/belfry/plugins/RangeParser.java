package dev.belfry.plugins;

import java.util.ArrayList;
import java.util.List;

/** Reads npm's range grammar into plain comparisons. */
final class RangeParser {
  private static final int MAX_LENGTH = 1024;

  /** A longer operator comes before one that it starts with. */
  private static final List<String> OPERATORS = List.of("<=", ">=", "~>", "<", ">", "=", "~", "^");

  /**
   * A version with some numbers left out or wild.
   *
   * @param lowest the version with zeros in their place
   * @param given how many numbers come before the first that is not
   */
  private record Partial(Version lowest, int given) {
    /** Returns the first release in which the number at {@code index} is higher. */
    Version next(int index) {
      return new Version(
          lowest.major() + (index == 0 ? 1 : 0),
          index == 0 ? 0 : lowest.minor() + (index == 1 ? 1 : 0),
          index == 2 ? lowest.patch() + 1 : 0,
          List.of(),
          List.of());
    }
  }

  private final VersionScanner scanner;

  private RangeParser(String text) {
    scanner = new VersionScanner(text, "range");
  }

  static List<List<Bound>> parse(String text) {
    RangeParser parser = new RangeParser(text);
    if (text.length() > MAX_LENGTH) {
      throw parser.scanner.error(MAX_LENGTH, "a range has at most " + MAX_LENGTH + " characters");
    }
    List<List<Bound>> alternatives = new ArrayList<>();
    do {
      alternatives.add(parser.alternative());
    } while (parser.scanner.take("||"));
    // As in npm, >=0.0.0 is no bound at all, and an alternative with no bound stands for the whole.
    alternatives.forEach(bounds -> bounds.removeIf(Bound.atLeast(Version.parse("0.0.0"))::equals));
    return alternatives.stream().anyMatch(List::isEmpty) ? List.of(List.of()) : alternatives;
  }

  private List<Bound> alternative() {
    List<Bound> bounds = new ArrayList<>();
    scanner.skipSpace();
    for (boolean first = true; !atEndOfAlternative(); first = false) {
      String operator = OPERATORS.stream().filter(scanner::isAt).findFirst().orElse("");
      scanner.take(operator);
      scanner.skipSpace();
      Partial partial = partial();
      if (!scanner.skipSpace() && !atEndOfAlternative()) {
        throw scanner.expected("a space or ||");
      }
      if (first && operator.isEmpty() && scanner.take("-")) {
        return hyphen(partial);
      }
      bounds.addAll(bounds(operator, partial));
    }
    return bounds;
  }

  private boolean atEndOfAlternative() {
    return scanner.atEnd() || scanner.isAt("||");
  }

  private List<Bound> hyphen(Partial from) {
    if (!scanner.skipSpace()) {
      throw scanner.expected("a space after the hyphen");
    }
    List<Bound> bounds = new ArrayList<>(bounds(">=", from));
    bounds.addAll(bounds("<=", partial()));
    scanner.skipSpace();
    if (!atEndOfAlternative()) {
      throw scanner.expected("|| or the end");
    }
    return bounds;
  }

  private Partial partial() {
    if (scanner.isAt("[") || scanner.isAt("(")) {
      throw scanner.error(
          scanner.position(),
          "Maven's brackets are not npm's grammar. Write [1.0,2.0) as >=1.0 <2.0");
    }
    scanner.take("v");
    int start = scanner.position();
    long[] numbers = new long[3];
    int given = 0;
    int read = 0;
    do {
      boolean wild = scanner.take("x") || scanner.take("X") || scanner.take("*");
      long number = wild ? 0 : scanner.number();
      if (!wild && given == read) {
        numbers[given++] = number;
      }
      read++;
    } while (read < 3 && scanner.take("."));
    Version plain = new Version(numbers[0], numbers[1], numbers[2], List.of(), List.of());
    Version tagged = read == 3 ? scanner.rest(start, numbers[0], numbers[1], numbers[2]) : plain;
    return new Partial(given == 3 ? tagged : plain, given);
  }

  private static List<Bound> bounds(String operator, Partial partial) {
    Version lowest = partial.lowest;
    int last = partial.given - 1;
    if (partial.given == 0) {
      return operator.equals("<") || operator.equals(">")
          ? List.of(Bound.before(lowest))
          : List.of();
    }
    if (operator.equals("^")) {
      int firstNotZero = lowest.major() != 0 ? 0 : lowest.minor() != 0 ? 1 : 2;
      return upTo(partial, Math.min(firstNotZero, last));
    }
    if (operator.startsWith("~")) {
      return upTo(partial, Math.min(1, last));
    }
    if (partial.given == 3) {
      return List.of(
          new Bound(
              lowest,
              operator.startsWith("<"),
              operator.isEmpty() || operator.endsWith("="),
              operator.startsWith(">")));
    }
    return switch (operator) {
      case ">" -> List.of(Bound.atLeast(partial.next(last)));
      case ">=" -> List.of(Bound.atLeast(lowest));
      case "<" -> List.of(Bound.before(lowest));
      case "<=" -> List.of(Bound.before(partial.next(last)));
      default -> upTo(partial, last);
    };
  }

  private static List<Bound> upTo(Partial partial, int index) {
    return List.of(Bound.atLeast(partial.lowest), Bound.before(partial.next(index)));
  }
}
