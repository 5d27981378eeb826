package dev.belfry.events.dispatch;

import dev.belfry.events.ListenerObserver;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells an observer of one call of a listener. An observer that fails never costs an event. */
final class ObservedCall {
  /** The call. */
  interface Work {
    @Nullable Object run() throws Throwable;
  }

  private ObservedCall() {}

  static @Nullable Object run(
      ListenerObserver observer, Delivery<?, ?> delivery, String listener, Work work)
      throws Throwable {
    Consumer<@Nullable Throwable> end = failure -> {};
    try {
      end = observer.calling(delivery.event().isDeclared() ? delivery.name() : "*", listener);
    } catch (RuntimeException e) {
      delivery.report(observer, e);
    }
    Throwable thrown = null;
    try {
      return work.run();
    } catch (Throwable failure) {
      thrown = failure;
      throw failure;
    } finally {
      try {
        end.accept(thrown);
      } catch (RuntimeException e) {
        delivery.report(observer, e);
      }
    }
  }
}
