package dev.belfry.http.access;

import dev.belfry.http.Token;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Those of a call's options that interceptors cannot read.
 *
 * @param token the token that the request was signed with, if that can expire
 */
public record HiddenOptions(
    @Nullable Duration timeout,
    boolean anonymous,
    @Nullable String base,
    boolean buffered,
    @Nullable Token token) {}
