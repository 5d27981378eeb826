package dev.belfry.spring;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings of the inbox.
 *
 * @param keepFor How long the record of an event is kept.
 * @param checkTablesOnly Whether the tables are only checked. If unset, as for the outbox.
 */
@ConfigurationProperties("belfry.inbox")
public record InboxProperties(
    @DefaultValue("30d") Duration keepFor, @Nullable Boolean checkTablesOnly) {}
