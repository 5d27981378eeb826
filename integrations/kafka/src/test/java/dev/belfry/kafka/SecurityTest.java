package dev.belfry.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.belfry.fixtures.KafkaCluster;
import dev.belfry.fixtures.Ports;
import dev.belfry.fixtures.Waiting;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker that wants TLS and SASL, and has permissions. */
@Tag("slow")
class SecurityTest extends WithKafka {
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";

  private static KafkaCluster secure;
  private static Map<String, Object> login;

  @BeforeAll
  static void startBroker(@TempDir Path folder) throws Exception {
    String store = folder.resolve("broker.p12").toString();
    List<String> keytool =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-keystore",
                store));
    keytool.addAll(
        List.of(
            "-genkeypair -keyalg EC -storepass secret -dname CN=broker -ext san=ip:127.0.0.1"
                .split(" ")));
    assertThat(new ProcessBuilder(keytool).start().waitFor()).isZero();
    String address = "127.0.0.1:" + Ports.reserve();
    secure =
        new KafkaCluster(
            1,
            String.join(
                "\n",
                "listeners=${listeners},SASL_SSL://" + address,
                "listener.security.protocol.map=PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL",
                "sasl.enabled.mechanisms=PLAIN",
                "listener.name.sasl_ssl.plain.sasl.jaas.config=" + LOGIN + "user_shop=\"right\";",
                "ssl.keystore.location=" + store,
                "ssl.keystore.password=secret",
                "authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "super.users=User:ANONYMOUS"));
    login =
        Map.of(
            "bootstrap.servers",
            address,
            "security.protocol",
            "SASL_SSL",
            "sasl.mechanism",
            "PLAIN",
            "sasl.jaas.config",
            LOGIN + "username=\"shop\" password=\"right\";",
            "ssl.truststore.location",
            store,
            "ssl.truststore.password",
            "secret");
  }

  @AfterAll
  static void stopBroker() {
    secure.close();
  }

  @Override
  KafkaCluster cluster() {
    return secure;
  }

  private KafkaBridge.Builder loggedIn(KafkaBridge.Builder builder) {
    return builder.producer(login).consumer(login);
  }

  private void allow(ResourceType type, String name, AclOperation operation) {
    AclBinding acl =
        new AclBinding(
            new ResourcePattern(type, name, PatternType.LITERAL),
            new AccessControlEntry("User:shop", "*", operation, AclPermissionType.ALLOW));
    KafkaCluster.get(kafka.admin.createAcls(List.of(acl)).all());
    Waiting.until(
        () -> !KafkaCluster.get(kafka.admin.describeAcls(acl.toFilter()).values()).isEmpty());
  }

  private static void assertRefused(KafkaBridge.Builder builder, String... words) {
    assertThatThrownBy(builder::build)
        .isInstanceOf(BridgeException.class)
        .hasMessageContainingAll(words);
  }

  @Test
  void buildNamesEachPermissionThatIsMissingAndThenAllWorksOverTlsAndSasl() {
    String letters = DeadLetters.topicOf(topic, group);
    KafkaBridge.Builder worker = loggedIn(worker(failingOn(n -> n == 1))).maxDeliveries(1);
    AccountsEmitter sender = process();
    KafkaBridge.Builder sending = loggedIn(builder()).send(sender, "**");

    assertRefused(worker, topic, "permissions deny");
    allow(ResourceType.TOPIC, topic, AclOperation.READ);
    assertRefused(sending, topic, "permissions deny [WRITE]");
    assertRefused(worker, group, "permissions deny");
    allow(ResourceType.GROUP, group, AclOperation.READ);
    assertRefused(worker, letters, "permissions deny");
    allow(ResourceType.TOPIC, letters, AclOperation.CREATE);
    allow(ResourceType.TOPIC, letters, AclOperation.READ);
    assertRefused(worker, letters, "permissions deny [WRITE]");
    allow(ResourceType.TOPIC, letters, AclOperation.WRITE);
    allow(ResourceType.TOPIC, topic, AclOperation.WRITE);
    KafkaBridge bridge = build(worker);
    build(sending).confirm(() -> List.of(1, 2).forEach(n -> sender.emit().paid("a", n))).join();
    awaitSettled();

    assertThat(heard).containsExactly(2);
    assertThat(bridge.deadLetterCount()).isOne();
  }

  @Test
  void wrongPasswordOrAMissingTopicFailsTheBuild() {
    assertRefused(
        loggedIn(worker())
            .consumer(Map.of("sasl.jaas.config", LOGIN + "username=\"shop\" password=\"wrong\";")),
        "Authentication failed");
    assertRefused(worker().topic("absent"), "absent", "no such topic");
  }
}
