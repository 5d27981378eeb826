package dev.belfry.events.names;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PatternIndexTest {
  private record Thing(int number, NamePattern pattern) {}

  private static String text(Random random, String... segments) {
    return IntStream.rangeClosed(0, random.nextInt(4))
        .mapToObj(i -> segments[random.nextInt(segments.length)])
        .collect(Collectors.joining("."));
  }

  private static NamePattern pattern(Random random) {
    return NameSyntax.STANDARD.pattern(
        IntStream.rangeClosed(0, random.nextInt(2))
            .mapToObj(i -> text(random, "a", "b", "c", "*", "**"))
            .collect(Collectors.joining(",")));
  }

  @Test
  void findsWhatTryingEveryPatternFinds() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      PatternIndex<Thing> index = new PatternIndex<>(Thing::pattern);
      List<Thing> all = new ArrayList<>();
      for (int step = 0; step < 200; step++) {
        if (all.isEmpty() || random.nextInt(3) > 0) {
          all.add(new Thing(step, pattern(random)));
          index.add(all.get(all.size() - 1));
        } else {
          index.remove(all.remove(random.nextInt(all.size())));
        }
        List<String> name = NameSyntax.STANDARD.name(text(random, "a", "b", "c", "d"));
        NamePattern asked = pattern(random);

        assertThat(index.matching(name))
            .isEqualTo(all.stream().filter(thing -> thing.pattern.matches(name)).toList());
        assertThat(
                index.near(asked).stream()
                    .flatMap(Collection::stream)
                    .filter(thing -> thing.pattern.overlaps(asked))
                    .collect(Collectors.toSet()))
            .isEqualTo(
                all.stream()
                    .filter(thing -> thing.pattern.overlaps(asked))
                    .collect(Collectors.toSet()));
      }
    }
  }

  @Test
  void leavesOutThePatternsOfOtherNames() {
    PatternIndex<NamePattern> index = new PatternIndex<>(pattern -> pattern);
    IntStream.range(0, 1000)
        .forEach(i -> index.add(NameSyntax.STANDARD.pattern("user." + i + ".*")));

    assertThat(
            index.near(NameSyntax.STANDARD.pattern("user.7.**")).stream()
                .flatMap(Collection::stream))
        .map(NamePattern::toString)
        .containsExactly("user.7.*");
  }
}
