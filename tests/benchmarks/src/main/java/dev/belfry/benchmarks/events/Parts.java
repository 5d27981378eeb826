package dev.belfry.benchmarks.events;

import dev.belfry.annotations.On;
import dev.belfry.annotations.Wiring;
import dev.belfry.events.Bus;
import java.util.List;
import java.util.function.Consumer;
import net.lenni0451.lambdaevents.EventHandler;
import net.neoforged.bus.api.SubscribeEvent;

/** Ten classes of listener, which each bus can take in each of its ways, and wirings of them. */
public final class Parts {
  private Parts() {}

  /** What they have in common. */
  public abstract static class Part implements BeatsEmitter.BeatListener, Consumer<Beat> {
    long total;
  }

  /** A listener. */
  public static final class A extends Part {
    @Override
    @On(events = Beats.class, value = "heart.beat")
    @SubscribeEvent
    @EventHandler
    public void beat(Beat beat) {
      total += beat.amount;
    }

    @Override
    public void accept(Beat beat) {
      total += beat.amount;
    }
  }

  /** A listener. */
  public static final class B extends Part {
    @Override
    @On(events = Beats.class, value = "heart.beat")
    @SubscribeEvent
    @EventHandler
    public void beat(Beat beat) {
      total += beat.amount;
    }

    @Override
    public void accept(Beat beat) {
      total += beat.amount;
    }
  }

  /** A listener. */
  public static final class C extends Part {
    @Override
    @On(events = Beats.class, value = "heart.beat")
    @SubscribeEvent
    @EventHandler
    public void beat(Beat beat) {
      total += beat.amount;
    }

    @Override
    public void accept(Beat beat) {
      total += beat.amount;
    }
  }

  /** A listener. */
  public static final class D extends Part {
    @Override
    @On(events = Beats.class, value = "heart.beat")
    @SubscribeEvent
    @EventHandler
    public void beat(Beat beat) {
      total += beat.amount;
    }

    @Override
    public void accept(Beat beat) {
      total += beat.amount;
    }
  }

  /** A listener. */
  public static final class E extends Part {
    @Override
    @On(events = Beats.class, value = "heart.beat")
    @SubscribeEvent
    @EventHandler
    public void beat(Beat beat) {
      total += beat.amount;
    }

    @Override
    public void accept(Beat beat) {
      total += beat.amount;
    }
  }

  /** A listener. */
  public static final class F extends Part {
    @Override
    @On(events = Beats.class, value = "heart.beat")
    @SubscribeEvent
    @EventHandler
    public void beat(Beat beat) {
      total += beat.amount;
    }

    @Override
    public void accept(Beat beat) {
      total += beat.amount;
    }
  }

  /** A listener. */
  public static final class G extends Part {
    @Override
    @On(events = Beats.class, value = "heart.beat")
    @SubscribeEvent
    @EventHandler
    public void beat(Beat beat) {
      total += beat.amount;
    }

    @Override
    public void accept(Beat beat) {
      total += beat.amount;
    }
  }

  /** A listener. */
  public static final class H extends Part {
    @Override
    @On(events = Beats.class, value = "heart.beat")
    @SubscribeEvent
    @EventHandler
    public void beat(Beat beat) {
      total += beat.amount;
    }

    @Override
    public void accept(Beat beat) {
      total += beat.amount;
    }
  }

  /** A listener. */
  public static final class I extends Part {
    @Override
    @On(events = Beats.class, value = "heart.beat")
    @SubscribeEvent
    @EventHandler
    public void beat(Beat beat) {
      total += beat.amount;
    }

    @Override
    public void accept(Beat beat) {
      total += beat.amount;
    }
  }

  /** A listener. */
  public static final class J extends Part {
    @Override
    @On(events = Beats.class, value = "heart.beat")
    @SubscribeEvent
    @EventHandler
    public void beat(Beat beat) {
      total += beat.amount;
    }

    @Override
    public void accept(Beat beat) {
      total += beat.amount;
    }
  }

  @Wiring
  record Ten(A a, B b, C c, D d, E e, F f, G g, H h, I i, J j) {}

  @Wiring
  record Four0(A a, B b, C c, D d) {}

  @Wiring
  record Four1(B b, C c, D d, E e) {}

  @Wiring
  record Four2(C c, D d, E e, F f) {}

  @Wiring
  record Four3(D d, E e, F f, G g) {}

  @Wiring
  record Four4(E e, F f, G g, H h) {}

  @Wiring
  record Four5(F f, G g, H h, I i) {}

  @Wiring
  record Four6(G g, H h, I i, J j) {}

  @Wiring
  record Four7(H h, I i, J j, A a) {}

  /** Returns one of each class. */
  static List<Part> all() {
    return List.of(
        new A(), new B(), new C(), new D(), new E(), new F(), new G(), new H(), new I(), new J());
  }

  /** Wires all ten on a bus. */
  static void wire(List<Part> all, Bus bus) {
    Parts_TenWiring.subscribe(ten(all), bus);
  }

  /** Wires four on each of eight buses, from the first on the first bus and so on. */
  static void wire(List<Part> all, List<Bus> buses) {
    Ten t = ten(all);
    Parts_Four0Wiring.subscribe(new Four0(t.a, t.b, t.c, t.d), buses.get(0));
    Parts_Four1Wiring.subscribe(new Four1(t.b, t.c, t.d, t.e), buses.get(1));
    Parts_Four2Wiring.subscribe(new Four2(t.c, t.d, t.e, t.f), buses.get(2));
    Parts_Four3Wiring.subscribe(new Four3(t.d, t.e, t.f, t.g), buses.get(3));
    Parts_Four4Wiring.subscribe(new Four4(t.e, t.f, t.g, t.h), buses.get(4));
    Parts_Four5Wiring.subscribe(new Four5(t.f, t.g, t.h, t.i), buses.get(5));
    Parts_Four6Wiring.subscribe(new Four6(t.g, t.h, t.i, t.j), buses.get(6));
    Parts_Four7Wiring.subscribe(new Four7(t.h, t.i, t.j, t.a), buses.get(7));
  }

  private static Ten ten(List<Part> all) {
    return new Ten(
        (A) all.get(0),
        (B) all.get(1),
        (C) all.get(2),
        (D) all.get(3),
        (E) all.get(4),
        (F) all.get(5),
        (G) all.get(6),
        (H) all.get(7),
        (I) all.get(8),
        (J) all.get(9));
  }
}
