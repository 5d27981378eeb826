package dev.belfry.nats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.belfry.annotations.Events;
import dev.belfry.codec.Codec;
import dev.belfry.codec.DataType;
import dev.belfry.jackson.JacksonCodec;
import io.nats.client.Connection;
import io.nats.client.Subscription;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;

/** What is confirmed as sent can be read. */
class ArgumentTypesTest extends WithBroker {
  sealed interface Shape {}

  record Circle(int radius) implements Shape {}

  sealed interface Angular extends Shape {}

  record Group(List<Shape> parts, Circle centre) implements Angular {}

  enum Dot implements Shape {
    ORIGIN
  }

  static final class NoCreator {
    public final int size;

    NoCreator(int width, int height) {
      size = width * height;
    }
  }

  sealed interface Twins {}

  record Made() implements Twins {}

  @JsonTypeName("made")
  record Remade() implements Twins {}

  @Events(value = "art", version = "1.0.0")
  interface Art {
    void drawn(Shape shape, Map<String, Shape> named);

    void made(List<NoCreator> things);

    void mixed(List<Twins> twins);

    void counted(Map<Circle, Integer> counts);
  }

  private final ArgumentTypesTest_ArtEmitter sender = ArgumentTypesTest_ArtEmitter.create();
  private final ArgumentTypesTest_ArtEmitter receiver = ArgumentTypesTest_ArtEmitter.create();

  @Test
  void sealedTypeTravelsWithATagThatOnlyMessagesHave() throws Exception {
    Shape group = new Group(List.of(new Circle(1), Dot.ORIGIN), new Circle(2));
    var drawn = receiver.next(ArgumentTypesTest_ArtPayload.Drawn.class);
    Connection watcher = broker.connect();
    Subscription wire = watcher.subscribe("belfry.>");
    watcher.flush(ofSeconds(30));
    bridge(settings -> settings.receive(receiver, "**"));
    bridge(settings -> settings.send(sender, "**"));

    sender.emit().drawn(group, Map.of("a", new Circle(3)));

    assertThat(drawn.join())
        .isEqualTo(new ArgumentTypesTest_ArtPayload.Drawn(group, Map.of("a", new Circle(3))));
    assertThat(wire.nextMessage(ofSeconds(30)).getData())
        .asString(UTF_8)
        .endsWith(
            "'data':{'shape':{'@type':'group','parts':[{'@type':'circle','radius':1},['dot','ORIGIN']],'centre':{'radius':2}},'named':{'a':{'@type':'circle','radius':3}}}}"
                .replace('\'', '"'));
    assertThat(JacksonCodec.create().encode(new Circle(1), DataType.of(Shape.class)))
        .asString(UTF_8)
        .isEqualTo("{\"radius\":1}");
  }

  @Test
  void sealedTypeThatAMapperAlreadyReadsGetsNoTag() throws IOException {
    Codec codec =
        JacksonCodec.create(
                JsonMapper.builder()
                    .addModule(new SimpleModule().addAbstractTypeMapping(Shape.class, Circle.class))
                    .build())
            .forMessages();

    assertThat(codec.encode(new Circle(1), DataType.of(Shape.class)))
        .asString(UTF_8)
        .isEqualTo("{\"radius\":1}");
  }

  @Test
  void valueThatCouldNotBeReadFailsItsEmit() throws Exception {
    NatsBridge bridge = bridge(settings -> settings.jetStream(STREAM).send(sender, "**"));
    bridge.confirm(() -> sender.emit().made(List.of())).join();

    assertThatThrownBy(() -> sender.emit().made(List.of(new NoCreator(1, 2))))
        .hasMessageContainingAll("'things'", "read back");
    assertThatThrownBy(() -> sender.emit().counted(Map.of(new Circle(1), 1)))
        .hasMessageContainingAll("'counts'", "read back");
    assertThatThrownBy(() -> sender.emit().mixed(List.of(new Made())))
        .hasMessageContaining("same tag");
    bridge.close();
    assertThat(admin().getStreamInfo("PARCELS").getStreamState().getMsgCount()).isEqualTo(1);
  }
}
