package dev.belfry.nats;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.fixtures.Broker;
import dev.belfry.fixtures.Jvm;
import dev.belfry.fixtures.Waiting;
import dev.belfry.jackson.JacksonCodec;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Separate JVMs, a broker that is killed and a consumer that is killed. */
@Tag("slow")
class CrashTest extends WithBroker {
  private static final int EVENTS = 100_000;
  private static final StreamOptions CONSUMER =
      STREAM.durable("consumer").replay().ackWait(Duration.ofSeconds(1)).maxDeliveries(100);

  private final List<Process> started = new ArrayList<>();

  private Process start(Class<?> main, Path journal) throws IOException {
    started.add(
        Jvm.command(List.of("-XX:TieredStopAtLevel=1"), main, broker.url(), journal.toString())
            .redirectOutput(folder.resolve(started.size() + ".log").toFile())
            .start());
    return started.get(started.size() - 1);
  }

  @AfterEach
  void endProcesses() {
    started.forEach(process -> process.destroyForcibly().onExit().join());
  }

  private static int[] read(Path journal) {
    try {
      java.nio.IntBuffer numbers = ByteBuffer.wrap(Files.readAllBytes(journal)).asIntBuffer();
      return IntStream.range(0, numbers.limit()).map(numbers::get).toArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void everyEventArrives() throws Exception {
    Path journal = Files.createFile(folder.resolve("journal"));
    Process consumer = start(Consuming.class, journal);
    Process producer = start(Producing.class, journal);

    Waiting.until(() -> journal.toFile().length() > 4 * 10_000);
    assertThat(producer.isAlive()).as("the producer is still sending").isTrue();
    broker.kill();
    broker.start();
    producer.getOutputStream().close();
    Waiting.until(() -> journal.toFile().length() > 4 * 55_000);
    consumer.destroyForcibly().onExit().join();
    start(Consuming.class, journal);

    assertThat(producer.waitFor()).isZero();
    Waiting.until(
        () ->
            journal.toFile().length() >= 4 * EVENTS
                && IntStream.of(read(journal)).distinct().count() == EVENTS);
    assertThat(
            broker
                .connect()
                .jetStreamManagement()
                .getStreamInfo("PARCELS")
                .getStreamState()
                .getMsgCount())
        .isEqualTo(EVENTS);
    System.out.println(
        EVENTS + " events arrived, with " + (read(journal).length - EVENTS) + " duplicates.");
  }

  static final class Producing {
    public static void main(String[] args) throws Exception {
      ParcelEventsEmitter parcels = ParcelEventsEmitter.create();
      try (io.nats.client.Connection connection = Broker.connect(args[0]);
          NatsBridge bridge =
              NatsBridge.builder(connection)
                  .codec(JacksonCodec.create())
                  .jetStream(CONSUMER)
                  .send(parcels, "**")
                  .build()) {
        for (int number = 0; number < EVENTS - 1; number++) {
          if (number == EVENTS * 4 / 5) {
            // The rest waits for the restart, so that the kill cannot come after the last event.
            System.in.transferTo(OutputStream.nullOutputStream());
          }
          parcels.emit().scanned(number);
        }
        bridge.confirm(() -> parcels.emit().scanned(EVENTS - 1)).get(90, SECONDS);
      }
    }
  }

  static final class Consuming {
    public static void main(String[] args) throws Exception {
      ParcelEventsEmitter parcels = ParcelEventsEmitter.create();
      try (OutputStream journal = new java.io.FileOutputStream(args[1], true);
          io.nats.client.Connection connection = Broker.connect(args[0])) {
        parcels
            .on()
            .scanned(
                number -> {
                  try {
                    journal.write(ByteBuffer.allocate(4).putInt(number).array());
                  } catch (IOException e) {
                    throw new UncheckedIOException(e);
                  }
                });
        NatsBridge.builder(connection)
            .codec(JacksonCodec.create())
            .jetStream(CONSUMER)
            .receive(parcels, "**")
            .build();
        // Runs until it is killed, or its parent goes away.
        System.in.transferTo(OutputStream.nullOutputStream());
      }
    }
  }
}
