package dev.belfry.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.fixtures.Ports;
import dev.belfry.jackson.JacksonCodec;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClientSettingsTest {
  private static KafkaBridge.Builder builder(Map<String, ?> settings) {
    return KafkaBridge.builder(settings)
        .codec(JacksonCodec.create())
        .topic("orders")
        .group("billing")
        .share(AccountsEmitter.create());
  }

  @ParameterizedTest
  @CsvSource({
    "acks, 1",
    "enable.idempotence, false",
    "retries, 0",
    "max.in.flight.requests.per.connection, 6",
    "transactional.id, mine",
    "partitioner.ignore.keys, true",
    "partitioner.class, org.apache.kafka.clients.producer.RoundRobinPartitioner",
    "value.serializer, org.apache.kafka.common.serialization.StringSerializer",
    "key.deserializer, org.apache.kafka.common.serialization.StringDeserializer",
    "enable.auto.commit, true",
    "isolation.level, read_uncommitted",
    "allow.auto.create.topics, true",
    "auto.offset.reset, none",
    "group.id, another"
  })
  void settingThatWouldBreakAGuaranteeIsRefusedByName(String name, String value) {
    assertThatThrownBy(builder(Map.of(name, value))::build)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(name + "=" + value + " is refused, because ");
  }

  @Test
  void othersPassThroughAndSoDoThoseThatAgree() {
    Map<String, Object> given =
        Map.of(
            "acks",
            -1,
            "enable.auto.commit",
            false,
            "linger.ms",
            7,
            "group.id",
            "billing",
            "auto.offset.reset",
            "earliest");

    ClientSettings settings = new ClientSettings(given, given, null, false);

    assertThat(settings.producer).containsEntry("linger.ms", 7);
    assertThat(settings.group).isEqualTo("billing");
    assertThat(settings.replay).isTrue();
  }

  @Test
  void incompleteOrMalformedSettingsAreRefused() {
    assertThatThrownBy(builder(Map.of())::build)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("bootstrap.servers");
    assertThatThrownBy(builder(Map.of("auto.offset.reset", "latest")).replay()::build)
        .hasMessageContaining("auto.offset.reset=latest");
    assertThatThrownBy(() -> builder(Map.of()).topic("a b"))
        .hasMessageContaining("no name of a topic");
    KafkaBridge.Builder bare =
        KafkaBridge.builder(Map.of()).codec(JacksonCodec.create()).share(AccountsEmitter.create());
    assertThatThrownBy(bare::build).hasMessageContaining("topic(name)");
    assertThatThrownBy(bare.topic("orders")::build).hasMessageContaining("group(name)");
  }

  @Test
  void brokerThatIsAwayFailsTheBuild() throws Exception {
    assertThatThrownBy(
            builder(
                    Map.of(
                        "bootstrap.servers",
                        "127.0.0.1:" + Ports.reserve(),
                        "default.api.timeout.ms",
                        200))
                ::build)
        .isInstanceOf(BridgeException.class)
        .hasMessageContaining("no broker has answered in 200 ms");
  }
}
