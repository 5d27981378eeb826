package dev.belfry.spring;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings of the NATS bridge. What is unset has the default of the bridge itself.
 *
 * @param url The servers, with commas between. Not needed if there is a connection bean.
 * @param token A token to log in with.
 * @param credentials A credentials file to log in with.
 * @param schemas The schemas whose events are sent and received, by their prefix or the name of
 *     their interface.
 * @param send The schemas whose events are only sent.
 * @param receive The schemas whose events are only received.
 * @param prefix The first part of each subject.
 * @param queueGroup The group whose members share the events, over core NATS.
 * @param stream The JetStream stream. Core NATS is used if unset.
 * @param durable The name under which events are received from the stream.
 * @param replay Whether a new durable name starts with the oldest event of the stream.
 * @param maxDeliveries How often listeners may fail on an event before it becomes a dead letter.
 * @param closeTimeout How long each step of a shutdown may take.
 */
@ConfigurationProperties("belfry.nats")
public record NatsProperties(
    @Nullable String url,
    @Nullable String token,
    @Nullable String credentials,
    @DefaultValue List<String> schemas,
    @DefaultValue List<String> send,
    @DefaultValue List<String> receive,
    @Nullable String prefix,
    @Nullable String queueGroup,
    @Nullable String stream,
    @Nullable String durable,
    @DefaultValue("false") boolean replay,
    @Nullable Integer maxDeliveries,
    @Nullable Duration closeTimeout) {
  /** Leaves out the URL and the token, which may be secret. */
  @Override
  public String toString() {
    return "The settings of the bridge";
  }
}
