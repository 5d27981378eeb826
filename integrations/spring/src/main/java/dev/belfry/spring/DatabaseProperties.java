package dev.belfry.spring;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * Where the tables of the outbox and the inbox are, and how long the database is waited for.
 *
 * @param schema The database schema of the tables. If unset, the current one of a connection.
 * @param tablePrefix What the names of the tables start with, in place of belfry_.
 * @param statementTimeout How long a statement may take.
 */
@ConfigurationProperties("belfry.database")
public record DatabaseProperties(
    @Nullable String schema, @Nullable String tablePrefix, @Nullable Duration statementTimeout) {}
