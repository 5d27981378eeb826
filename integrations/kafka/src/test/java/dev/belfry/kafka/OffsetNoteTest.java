package dev.belfry.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OffsetNoteTest {
  /** A sample of format 1, which must never change. */
  private static final String SAMPLE = "belfry1:40:400:eJxjYFrDBAABZACx";

  @Test
  void storedSampleIsRead() {
    assertThat(OffsetNote.read(40, SAMPLE)).isEqualTo(new OffsetNote(400, List.of(40L, 42L, 342L)));
  }

  @Test
  void noteOfAnotherOffsetOrProgramSaysNothing() {
    assertThat(OffsetNote.read(0, SAMPLE)).isEqualTo(OffsetNote.NONE);
    assertThat(OffsetNote.read(40, "reset by hand")).isEqualTo(OffsetNote.NONE);
    assertThat(OffsetNote.read(40, "belfry1:40:400:AAAA")).isEqualTo(OffsetNote.NONE);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 100, 4000})
  void noteFitsItsLimitAndNeverCallsAnUnfinishedRecordFinished(int limit) {
    Random random = new Random(limit);
    List<Long> unfinished =
        LongStream.range(5, 10_005).filter(n -> n == 5 || random.nextBoolean()).boxed().toList();
    OffsetNote whole = new OffsetNote(10_005, unfinished);

    String text = whole.write(5, limit);

    assertThat(text.length()).isLessThanOrEqualTo(limit);
    assertThat(unfinished).noneMatch(OffsetNote.read(5, text)::hasFinished);
    assertThat(OffsetNote.read(5, text).equals(whole)).isEqualTo(limit == 4000);
  }
}
