package dev.belfry.benchmarks;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One of Belfry's figures against the lowest of some others, and what its target is.
 *
 * @param target null if there is none
 */
record Comparison(
    String title, String ours, List<String> peers, Measure measure, @Nullable Double target) {
  /** How two figures are compared. */
  enum Measure {
    SPEED("times as fast", "at least"),
    TIME("times the time", "at most"),
    /** Our figure alone, to the nearest byte. */
    BYTES("bytes", "at most");

    private final String unit;
    private final String bound;

    Measure(String unit, String bound) {
      this.unit = unit;
      this.bound = bound;
    }
  }

  /** Returns the line to print, unless the run lacks one of the figures. */
  Optional<String> describe(Function<String, Optional<Double>> figures) {
    if (Stream.concat(Stream.of(ours), peers.stream())
        .anyMatch(name -> figures.apply(name).isEmpty())) {
      return Optional.empty();
    }
    double own = figures.apply(ours).orElseThrow();
    if (measure == Measure.BYTES) {
      return Optional.of(title + ": " + Math.round(own) + " bytes" + verdict(Math.rint(own)));
    }
    String best =
        Collections.min(peers, Comparator.comparing(name -> figures.apply(name).orElseThrow()));
    double other = figures.apply(best).orElseThrow();
    double ratio = measure == Measure.SPEED ? other / own : own / other;
    return Optional.of(
        String.format(
            Locale.ROOT,
            "%s: %.1f against %.1f (%s), %.2f %s%s",
            title,
            own,
            other,
            best.replaceFirst(".*]:(?!p\\d)", ""),
            ratio,
            measure.unit,
            verdict(ratio)));
  }

  private String verdict(double result) {
    if (target == null) {
      return "";
    }
    boolean met = measure == Measure.SPEED ? result >= target : result <= target;
    return "; target " + measure.bound + " " + target + (met ? ": met" : ": MISSED");
  }
}
