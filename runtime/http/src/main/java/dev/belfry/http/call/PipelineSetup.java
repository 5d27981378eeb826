package dev.belfry.http.call;

import dev.belfry.http.Interceptor;
import dev.belfry.http.Redirects;
import dev.belfry.http.Transport;
import dev.belfry.http.cookies.Cookies;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The way that each call of a resource takes, fixed when the resource is built. */
public record PipelineSetup(
    List<Interceptor> interceptors,
    Transport transport,
    Map<String, Transport> namedTransports,
    Redirects redirects,
    int maxBodySize,
    @Nullable Duration idleTimeout,
    @Nullable Cookies cookies) {}
