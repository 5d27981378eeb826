package dev.belfry.http.auth;

import dev.belfry.http.resource.ResourcePublisher;
import dev.belfry.http.resource.ResourceThreads;
import java.time.Duration;

/**
 * What the tokens of a resource need.
 *
 * @param notice how long before its expiry a token is announced and renewed
 */
public record TokenSetup(ResourceThreads threads, ResourcePublisher news, Duration notice) {}
