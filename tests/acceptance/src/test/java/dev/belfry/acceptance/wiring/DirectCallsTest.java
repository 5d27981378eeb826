package dev.belfry.acceptance.wiring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Subscription;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Shows by the stack which way a listener was called. */
class DirectCallsTest {
  private final List<String> callers = new ArrayList<>();

  /** Notes the first class above a listener that is generated or the runtime's. */
  private String noteCaller(String heard) {
    Stream.of(new Throwable().getStackTrace())
        .map(frame -> frame.getClassName().replaceFirst(".*[.]", ""))
        .filter(name -> name.matches("StoreWiring.*|SalesEmitter\\$Emit|ListenerTurn"))
        .findFirst()
        .ifPresent(callers::add);
    return null;
  }

  private List<String> callersOfASecondEmit(Bus bus) throws IOException {
    SalesEmitter.of(bus).emit().made(1); // Spends the once.
    callers.clear();
    SalesEmitter.of(bus).emit().made(2);
    return callers;
  }

  private static Bus busWith(String feature) {
    Bus bus =
        switch (feature) {
          case "statistics" -> Bus.builder().statistics().build();
          case "guard" -> Bus.builder().maxNesting(3).build();
          default -> Bus.create();
        };
    if (feature.equals("wildcard")) {
      bus.on("sale.**", ListenOptions.defaults().order(9), event -> {});
    }
    return bus;
  }

  @ParameterizedTest
  @ValueSource(strings = {"nothing", "wildcard", "statistics", "guard"})
  void typedListenersStayDirectCallsBeside(String feature) throws IOException {
    Bus bus = busWith(feature);
    IntStream.range(0, 12).forEach(i -> SalesEmitter.of(bus).on().made(number -> noteCaller("")));

    assertThat(callersOfASecondEmit(bus)).hasSize(12).containsOnly("SalesEmitter$Emit");
  }

  @ParameterizedTest
  @ValueSource(strings = {"nothing", "wildcard", "statistics", "guard"})
  void wiredMethodsAreCalledByOneGeneratedMethodBeside(String feature) throws IOException {
    Bus bus = busWith(feature);
    StoreWiring.subscribe(Store.of(this::noteCaller), bus);

    assertThat(callersOfASecondEmit(bus)).hasSize(5).containsOnly("StoreWiring$MadeCalls");
  }

  @Test
  void listenerBetweenWiredMethodsPartsThemOnlyWhileItIsThere() throws IOException {
    Bus bus = Bus.create();
    StoreWiring.subscribe(Store.of(this::noteCaller), bus);
    Subscription between =
        SalesEmitter.of(bus).on(ListenOptions.defaults().order(-1)).made(number -> {});

    assertThat(callersOfASecondEmit(bus)).hasSize(5).containsOnly("SalesEmitter$Emit");
    between.close();
    assertThat(callersOfASecondEmit(bus)).hasSize(5).containsOnly("StoreWiring$MadeCalls");
  }

  @Test
  void listenersByPatternShareOneEvent() throws IOException {
    Bus bus = Bus.create();
    List<Event<?>> events = new ArrayList<>();
    bus.on("sale.*", events::add);
    bus.on("**", events::add);

    SalesEmitter.of(bus).emit().made(1);
    assertThat(events).hasSize(2).containsOnly(events.get(0));
  }
}
