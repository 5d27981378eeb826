package dev.belfry.acceptance.parsers;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.List;
import java.util.Random;

/** Damages good input in ways that a seed decides, and stretches it. */
final class Mutations {
  private static final long SEED = Long.getLong("mutations.seed", 1);
  private static final int ROUNDS = Integer.getInteger("mutations.rounds", 1);
  private static final String ODD =
      " \t\r\n\0\"\\,;:=.-/%*{}[]|?#@&+0919aZ\u00e9\u0130\uD83D\uFEFF";

  /** At this length linear work takes milliseconds, and quadratic work many seconds. */
  private static final int LONG = 200_000;

  private static final Duration MOST_TIME = Duration.ofSeconds(3);

  interface Parser {
    void parse(String input) throws Exception;
  }

  private final Random random = new Random(SEED);
  private final Parser parser;
  private final List<Class<?>> declared;

  Mutations(Parser parser, Class<?>... declared) {
    this.parser = parser;
    this.declared = List.of(declared);
  }

  void check(String... good) throws Exception {
    for (String sample : good) {
      parser.parse(sample);
      for (int i = 0; i < 300 * ROUNDS; i++) {
        String input = damaged(sample);
        parse(input, input);
      }
      for (int i = 0; i < 12 * ROUNDS; i++) {
        parseStretched(i % 2 == 0 ? sample : damaged(sample));
      }
    }
  }

  private String damaged(String sample) {
    StringBuilder text = new StringBuilder(sample);
    for (int changes = 1 + random.nextInt(4); changes > 0; changes--) {
      int at = random.nextInt(text.length() + 1);
      int end = Math.min(text.length(), at + random.nextInt(6));
      switch (random.nextInt(5)) {
        case 0 -> text.delete(at, end);
        case 1 -> text.insert(random.nextInt(text.length() + 1), text.substring(at, end).repeat(5));
        case 2 -> text.replace(at, end, odd());
        case 3 -> text.setLength(Math.max(at, text.length() / 2));
        default -> text.insert(at, odd());
      }
    }
    return text.toString();
  }

  private String odd() {
    return String.valueOf(ODD.charAt(random.nextInt(ODD.length())));
  }

  private void parseStretched(String text) {
    int at = random.nextInt(text.length() + 1);
    int end = Math.min(text.length(), at + 1 + random.nextInt(random.nextBoolean() ? 2 : 12));
    String piece = (at == end || random.nextInt(4) == 0) ? odd() : text.substring(at, end);
    String name = text.substring(0, at) + "<" + piece + ">*" + text.substring(at);
    String input = text.substring(0, at) + piece.repeat(LONG / piece.length()) + text.substring(at);

    // The thread's own time, which a busy machine does not stretch.
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadCpuTime();
    parse(input, name);
    assertThat(Duration.ofNanos(threads.getCurrentThreadCpuTime() - before))
        .as("time for %s", name)
        .isLessThan(MOST_TIME);
  }

  private void parse(String input, String name) {
    try {
      parser.parse(input);
    } catch (Exception | StackOverflowError thrown) {
      // The very class, since a NumberFormatException is an IllegalArgumentException too.
      if (!declared.contains(thrown.getClass())) {
        throw new AssertionError("Seed " + SEED + " gave " + name, thrown);
      }
    }
  }
}
