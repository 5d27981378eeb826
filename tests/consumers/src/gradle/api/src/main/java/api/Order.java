package api;

import org.jspecify.annotations.Nullable;

public record Order(String id, @Nullable String note) {}
