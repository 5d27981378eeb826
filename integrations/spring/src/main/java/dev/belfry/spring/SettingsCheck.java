package dev.belfry.spring;

import dev.belfry.events.Bus;
import dev.belfry.events.hosting.HostedBus;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;

/** Refuses or points out, at the start, what would otherwise be ignored. */
final class SettingsCheck {
  private static final String REACTIVE =
      "org.springframework.transaction.ReactiveTransactionManager";

  private final ConfigurableApplicationContext context;
  private final OutboxProperties outbox;
  private final NatsProperties nats;

  SettingsCheck(
      ConfigurableApplicationContext context, OutboxProperties outbox, NatsProperties nats) {
    this.context = context;
    this.outbox = outbox;
    this.nats = nats;
  }

  /** Runs before other beans are made, since a misspelt name may be why one of them fails. */
  void checkNames() {
    new KnownProperties().unknownIn(context.getEnvironment()).forEach(SettingsCheck::warn);
    if (!outbox.schemas().isEmpty() && !context.containsBean("belfryOutboxCarrier")) {
      throw new IllegalStateException(
          "belfry.outbox.schemas is set, so belfry-outbox and spring-boot-starter-jdbc or JPA must be on the class path.");
    }
    if (Stream.of(nats.schemas(), nats.send(), nats.receive()).anyMatch(names -> !names.isEmpty())
        && !context.containsBean("belfryBridgeCarrier")) {
      throw new IllegalStateException(
          "belfry.nats names a schema, so belfry-nats must be on the class path.");
    }
    KafkaBridgeProperties kafka = context.getBean(KafkaBridgeProperties.class);
    if ((kafka.receives() || !kafka.send().isEmpty())
        && !context.containsBean("belfryKafkaCarrier")) {
      throw new IllegalStateException(
          "belfry.kafka names a schema, so belfry-kafka must be on the class path.");
    }
    context.getBean(Index.class).clients.stream()
        .filter(client -> context.containsLocalBean(GeneratedBeans.nameOf(client.generated())))
        .collect(
            Collectors.groupingBy(
                Clients::nameOf,
                TreeMap::new,
                Collectors.mapping(client -> client.declared().getName(), Collectors.toList())))
        .forEach(SettingsCheck::warnIfSeveral);
  }

  private static void warnIfSeveral(String name, List<String> clients) {
    if (clients.size() > 1) {
      warn(
          "The clients "
              + String.join(" and ", clients)
              + " all read belfry.http.clients."
              + name
              + ", so a call for one service may go to another, with its token. Give each a name with @HttpResource(name = ...).");
    }
  }

  /** Runs once the beans are there. */
  void checkUse() {
    context
        .getBean(Clients.class)
        .settingsForNoClient(context.getBean(HttpProperties.class))
        .forEach(SettingsCheck::warn);
    ClassLoader loader = context.getClassLoader();
    if (ClassUtils.isPresent(REACTIVE, loader)
        && context.getBeanNamesForType(ClassUtils.resolveClassName(REACTIVE, loader), true, false)
                .length
            > 0
        && (!outbox.schemas().isEmpty()
            || new HostedBus(context.getBean(Bus.class)).hasAListenerAfterCommit())) {
      warn(
          "Belfry does not see reactive transactions, such as R2DBC's. An event that is emitted in one is heard at once and even if that rolls back, whatever afterCommit or the outbox says. Emit it after the transaction.");
    }
  }

  private static void warn(String message) {
    LogFactory.getLog(SettingsCheck.class).warn(message);
  }
}
