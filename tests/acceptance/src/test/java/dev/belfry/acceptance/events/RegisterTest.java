package dev.belfry.acceptance.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.acceptance.events.RegisterTest_GamePayload.Said;
import dev.belfry.acceptance.events.RegisterTest_GamePayload.Ticked;
import dev.belfry.annotations.Events;
import dev.belfry.annotations.ListensTo;
import dev.belfry.annotations.On;
import dev.belfry.annotations.Wiring;
import dev.belfry.events.Bus;
import dev.belfry.events.Event;
import dev.belfry.events.Subscription;
import dev.belfry.fixtures.Log;
import dev.belfry.fixtures.Waiting;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegisterTest {
  @Events("game")
  interface Game {
    void ticked(int tick);

    void said(String text);
  }

  @ListensTo(Game.class)
  static class Base {
    final List<String> heard = new CopyOnWriteArrayList<>();

    @On("game.ticked")
    void tick(int tick) {
      heard.add("base " + tick);
    }
  }

  static class Plain extends Base {}

  static class Chatty extends Plain {
    @On
    void chat(Said said) {
      heard.add("chatty " + said.text());
    }
  }

  @Wiring
  record Client(Base first, Base second) {}

  interface Root {
    List<String> calls();

    @On
    default void tick(Ticked ticked) {
      calls().add("tick");
    }
  }

  interface Left extends Root {
    @On
    default void left(Said said) {
      calls().add("left");
    }
  }

  interface Right extends Root {
    @On
    default void right(Event<Said> said) {
      calls().add("right");
    }
  }

  interface FirstOnly extends Root {
    @Override
    @On(once = true)
    default void tick(Ticked ticked) {
      calls().add("first");
    }
  }

  record Diamond(List<String> calls) implements Left, Right {}

  record Lopsided(List<String> calls) implements Left, FirstOnly {}

  @ListensTo(Game.class)
  static class Brief {
    final List<String> heard = new ArrayList<>();

    @On("game.*")
    void anything() {
      heard.add("anything");
    }

    @On("game.ticked")
    void tick() {
      heard.add("tick");
    }

    @On
    void payload(RegisterTest_GamePayload payload) {
      heard.add(payload.toString());
    }
  }

  @Wiring
  record Briefs(Brief brief) {}

  static class Half extends Base {
    @On(value = "game.said", afterCommit = true)
    void late() {}
  }

  static class Hidden {
    static final long WIDE_CONSTANT = 1L << 40;

    @On
    public void accept(Said said) {}
  }

  /** The compiler gives it bridge methods, with copies of the annotation. */
  public static class Shown extends Hidden implements Consumer<Said> {}

  static class Outer<T> {
    class Inner<U> {
      T outer;
      U inner;

      @On
      void hear(Said said) {}
    }
  }

  class Leaver {
    @On(replay = true)
    void hear(Said said) {
      assertThat(kept.off(this)).isTrue();
    }
  }

  private final Bus kept = Bus.builder().history(1).build();

  @RegisterExtension final Log log = new Log();
  private final Bus bus = Bus.create();
  private final Game game = RegisterTest_GameEmitter.of(bus).emit();

  private void play() {
    game.ticked(1);
    game.said("hi");
  }

  @Test
  void subscribesTheMethodsOfTheRealClass() {
    List<Base> plugins = List.of(new Base(), new Plain(), new Chatty(), new Chatty() {});
    plugins.forEach(bus::register);
    play();

    assertThat(plugins)
        .map(plugin -> String.join(", ", plugin.heard))
        .containsExactly("base 1", "base 1", "base 1, chatty hi", "base 1, chatty hi");
  }

  @Test
  void generatedSubscribeAndAWiringTakeASubclassesMethodsAlong() {
    List<Base> plugins = List.of(new Chatty(), new Chatty(), new Plain());
    RegisterTest_BaseListeners.subscribe(plugins.get(0), bus);
    Subscription wired =
        RegisterTest_ClientWiring.subscribe(new Client(plugins.get(1), plugins.get(2)), bus);
    play();
    wired.close();
    bus.off(plugins.get(0));
    play();

    assertThat(plugins)
        .map(plugin -> String.join(", ", plugin.heard))
        .containsExactly("base 1, chatty hi", "base 1, chatty hi", "base 1");
    assertThat(log.messages()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 100})
  void registeringAgainChangesNothingAndOffUndoesIt(int others) {
    IntStream.range(0, others).forEach(i -> bus.register(new Base()));
    Chatty plugin = new Chatty();
    Subscription first = bus.register(plugin);
    bus.register(plugin);
    play();
    assertThat(bus.off(plugin)).isTrue();
    assertThat(bus.off(plugin)).isFalse();
    play();
    assertThat(plugin.heard).containsExactly("base 1", "chatty hi");

    bus.register(plugin);
    first.close();
    assertThat(bus.listenerCount("**")).isEqualTo(others + 2);
    bus.register(plugin).close();
    assertThat(bus.listenerCount("**")).isEqualTo(others);
  }

  @Test
  void threadsThatRegisterOneObjectSubscribeItOnce() {
    List<Chatty> plugins = Stream.generate(Chatty::new).limit(500).toList();

    Waiting.together(
        4,
        thread -> plugins.forEach(plugin -> assertThat(bus.register(plugin).isActive()).isTrue()));

    assertThat(bus.listenerCount("**")).isEqualTo(1000);
  }

  @Test
  void closingAViewLeavesWhatTheBusHasRegistered() {
    Base plugin = new Base();
    Bus view = bus.view();
    view.register(plugin);
    bus.register(plugin);
    view.close();
    play();

    assertThat(plugin.heard).containsExactly("base 1");
    assertThatThrownBy(() -> view.register(plugin)).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void methodThatComesByTwoWaysIsSubscribedOnce() {
    Diamond diamond = new Diamond(new ArrayList<>());
    Lopsided lopsided = new Lopsided(new ArrayList<>());
    bus.register(diamond);
    bus.register(lopsided);
    play();
    game.ticked(2);

    assertThat(diamond.calls).containsExactly("tick", "left", "right", "tick");
    assertThat(lopsided.calls).containsExactly("first", "left");
  }

  @Test
  void generatedSubscribeWarnsOfTheMethodsOfAnUnrelatedType() {
    RegisterTest_LeftListeners.subscribe(new Diamond(new ArrayList<>()), bus);

    assertThat(log.messages())
        .singleElement()
        .asString()
        .contains("$Right are left out", "Bus.register");
  }

  @Test
  void classWithBridgeMethodsOrInsideAGenericOneIsRegistered() {
    bus.register(new Shown());
    bus.register(new Outer<String>().new Inner<Integer>());

    assertThat(bus.listenerCount("game.said")).isEqualTo(2);
  }

  @Test
  void objectMayLeaveWhileItHearsItsReplay() {
    RegisterTest_GameEmitter.of(kept).emit().said("hi");

    assertThat(kept.register(new Leaver()).isActive()).isFalse();
    assertThat(log.messages()).isEmpty();
  }

  @Test
  void objectWithNoMethodIsRefused() {
    assertThatThrownBy(() -> bus.register("text"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("java.lang.String has no @On method");
    assertThatThrownBy(() -> bus.register(null)).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void objectIsSubscribedWholeOrNotAtAll() {
    assertThatThrownBy(() -> bus.register(new Half())).hasMessageContaining("transactions");
    assertThatThrownBy(() -> RegisterTest_HalfListeners.subscribe(new Half(), bus))
        .hasMessageContaining("transactions");

    assertThat(bus.listenerCount("**")).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void methodMayTakeNothingOrAnyPayload(boolean wired) {
    Brief brief = new Brief();
    Subscription all =
        wired ? RegisterTest_BriefsWiring.subscribe(new Briefs(brief), bus) : bus.register(brief);
    play();
    all.close();
    play();

    assertThat(brief.heard)
        .containsExactly("anything", "tick", "Ticked[tick=1]", "anything", "Said[text=hi]");
  }
}
