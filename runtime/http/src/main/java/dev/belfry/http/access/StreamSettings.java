package dev.belfry.http.access;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a call's options say of a stream of events.
 *
 * @param failOn the names of the events that mean failure
 * @param reconnects how many attempts in a row may fail, or 0 for a stream that is read once
 */
public record StreamSettings(
    @Nullable String until, List<String> failOn, int reconnects, int maxEventSize) {}
