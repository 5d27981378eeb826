package dev.belfry.jackson;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.codec.Codec;
import dev.belfry.codec.DataType;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The short cut for messages gives what Jackson gives. */
class ScalarsTest {
  private final Codec jackson = JacksonCodec.create();
  private final Codec messages = jackson.forMessages();

  private static Object outcome(Callable<Object> step) {
    try {
      return Optional.ofNullable(step.call());
    } catch (Exception e) {
      return e.getClass();
    }
  }

  private static String text(Random random, String letters) {
    return random
        .ints(random.nextInt(12), 0, letters.length())
        .mapToObj(i -> letters.substring(i, i + 1))
        .collect(Collectors.joining());
  }

  @Test
  void writesAndReadsAsJacksonDoes() throws IOException {
    Random random = new Random(1);
    for (int i = 0; i < 3000; i++) {
      String text = text(random, i % 2 == 0 ? "abc ?/" : "abcdefgh\"\\\n\u007f\u00e9");
      long number = random.nextLong() >> random.nextInt(64);
      assertThat(messages.encode(text, DataType.of(String.class)))
          .isEqualTo(jackson.encode(text, DataType.of(String.class)));
      assertThat(messages.encode(number, DataType.of(long.class)))
          .isEqualTo(jackson.encode(number, DataType.of(long.class)));

      for (String json : List.of('"' + text + '"', "" + number, text(random, "0123456789-.\""))) {
        for (Class<?> type : List.of(String.class, int.class, long.class)) {
          byte[] bytes = json.getBytes(UTF_8);
          assertThat(outcome(() -> messages.decode(bytes, DataType.of(type))))
              .as("%s as %s", json, type)
              .isEqualTo(outcome(() -> jackson.decode(bytes, DataType.of(type))));
        }
      }
    }
  }
}
