package dev.belfry.spring;

import java.util.List;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Holds if one of some properties is a list that is not empty, however the list is written. */
abstract class NamesASchema implements Condition {
  private final List<String> properties;

  NamesASchema(String... properties) {
    this.properties = List.of(properties);
  }

  @Override
  public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
    Binder binder = Binder.get(context.getEnvironment());
    return properties.stream()
        .anyMatch(
            name ->
                !binder.bind(name, Bindable.listOf(String.class)).orElseGet(List::of).isEmpty());
  }

  static final class ForTheOutbox extends NamesASchema {
    ForTheOutbox() {
      super("belfry.outbox.schemas");
    }
  }

  static final class ForKafka extends NamesASchema {
    ForKafka() {
      super("belfry.kafka.schemas", "belfry.kafka.send", "belfry.kafka.receive");
    }
  }

  static final class ForNats extends NamesASchema {
    ForNats() {
      super("belfry.nats.schemas", "belfry.nats.send", "belfry.nats.receive");
    }
  }
}
