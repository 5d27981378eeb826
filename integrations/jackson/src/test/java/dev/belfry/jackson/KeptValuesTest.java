package dev.belfry.jackson;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.belfry.codec.DataType;
import java.io.IOException;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The default codec keeps a value, or fails and says where. */
class KeptValuesTest {
  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
  @JsonSubTypes(@JsonSubTypes.Type(value = Circle.class, name = "circle"))
  interface Shape {}

  record Circle(int radius) implements Shape {}

  enum Level {
    LOW,
    HIGH;

    @JsonValue
    int code() {
      return this == LOW ? 10 : 20;
    }
  }

  record Fields(
      Integer count,
      Long total,
      Byte tiny,
      BigInteger huge,
      Boolean flag,
      @SuppressWarnings("ArrayRecordComponent") int[] counts,
      Optional<Short> maybe,
      DayOfWeek day,
      Level level,
      LocalDate date,
      LocalDateTime local,
      Shape shape) {}

  record Times(
      OffsetDateTime offset,
      ZonedDateTime zoned,
      OffsetTime time,
      Map<OffsetDateTime, Integer> keyed) {}

  @SuppressWarnings("UnusedVariable")
  static class Private {
    private String name = "kept from Jackson";
  }

  @JsonIgnoreProperties(ignoreUnknown = true)
  static final class AnnotatedPrivate extends Private {}

  static final class Ignored {
    @JsonIgnore String name = "left out on purpose";
    transient int cached;
  }

  record Nothing() {}

  static final class IgnoredByGetter {
    private final String name = String.valueOf(1);

    @JsonIgnore
    public String getName() {
      return name;
    }
  }

  @JsonIgnoreProperties("name")
  static final class IgnoredByList extends Private {}

  @JsonFormat(shape = JsonFormat.Shape.NUMBER)
  enum Size {
    SMALL,
    LARGE
  }

  record Formatted(
      @JsonFormat(pattern = "yyyy-MM-dd") LocalDate date,
      @JsonFormat(pattern = "yyyy-MM-dd'T'HH:mm'Z'") LocalDateTime local,
      @JsonFormat(shape = JsonFormat.Shape.NUMBER) DayOfWeek day,
      List<Size> sizes) {}

  private final JacksonCodec codec = JacksonCodec.create();

  private <T> T read(String json, Class<T> type) throws IOException {
    return codec.decode(json.replace('\'', '"').getBytes(UTF_8), DataType.of(type));
  }

  private String write(Object value) throws IOException {
    return new String(codec.encode(value, DataType.of(value.getClass())), UTF_8);
  }

  @Test
  void offsetsAndZonesAreKeptBothWays() throws IOException {
    OffsetDateTime offset = OffsetDateTime.parse("2026-03-01T00:30+09:00");
    Times times =
        new Times(
            offset,
            ZonedDateTime.parse("2026-03-01T00:30+09:00[Asia/Tokyo]"),
            offset.toOffsetTime(),
            Map.of(offset, 1));

    assertThat(read(write(times), Times.class)).isEqualTo(times);
    assertThat(write(offset.toZonedDateTime())).isEqualTo("\"2026-03-01T00:30:00+09:00\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "count|2.9",
        "count|3000000000.0",
        "count|1e999999999",
        "total|0.5",
        "tiny|200",
        "huge|1.5",
        "huge|1e999999999",
        "flag|2",
        "counts|[2.9]",
        "maybe|2.9",
        "day|1",
        "day|'1'",
        "level|1",
        "date|'2026-03-01T23:30:00Z'",
        "local|'2026-03-01T23:30:00Z'",
        "shape|{'radius':2.9,'kind':'circle'}"
      })
  void valueThatWouldChangeIsRefusedByItsField(String field, String json) {
    assertThatIOException()
        .isThrownBy(() -> read("{'" + field + "':" + json + "}", Fields.class))
        .withMessageContaining("[\"" + field + "\"]");
  }

  @Test
  void valueThatIsOnlyWrittenDifferentlyIsRead() throws IOException {
    Fields read =
        read(
            "{'count':2.0,'total':1e3,'tiny':-1,'huge':2.00,'flag':1,'maybe':'7','level':20,'shape':{'radius':2.0,'kind':'circle'}}",
            Fields.class);

    assertThat(
            List.of(
                read.count,
                read.total,
                read.tiny,
                read.huge,
                read.flag,
                read.maybe,
                read.level,
                read.shape))
        .containsExactly(
            2,
            1000L,
            (byte) -1,
            BigInteger.TWO,
            true,
            Optional.of((short) 7),
            Level.HIGH,
            new Circle(2));
  }

  @Test
  void whatAnAnnotationAsksForIsDone() throws IOException {
    LocalDateTime noon = LocalDateTime.parse("2026-03-01T12:00");
    Formatted value =
        new Formatted(noon.toLocalDate(), noon, DayOfWeek.TUESDAY, List.of(Size.LARGE));

    assertThat(write(value)).contains("\"day\":1", "[1]");
    assertThat(read(write(value), Formatted.class)).isEqualTo(value);
    assertThat(write(List.of(new IgnoredByGetter(), new IgnoredByList()))).isEqualTo("[{},{}]");
    assertThat(read("{'date':''}", Fields.class).date).isNull();
  }

  @Test
  void classWhoseFieldsJacksonCannotSeeIsRefusedByName() {
    for (Object value :
        List.of(new Private(), new AnnotatedPrivate(), Map.of("a", List.of(new Private())))) {
      assertThatIOException()
          .isThrownBy(() -> write(value))
          .withMessageContainingAll("Private", "getters");
    }
    assertThatIOException()
        .isThrownBy(() -> read("{'name':'a'}", Private.class))
        .withMessageContainingAll("Private", "'name'");
  }

  @Test
  void classWithNothingToSendIsAnEmptyObject() throws IOException {
    assertThat(write(List.of(new Nothing(), new Ignored(), new Object()))).isEqualTo("[{},{},{}]");
    assertThat(read("{'new':1}", Nothing.class)).isEqualTo(new Nothing());
    assertThat(read("{}", Private.class))
        .as("as an earlier release stored it")
        .isInstanceOf(Private.class);
  }
}
