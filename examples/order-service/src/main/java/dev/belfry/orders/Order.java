package dev.belfry.orders;

import dev.belfry.annotations.Key;
import java.util.UUID;

/** An order. Those of one customer are handled in turn. */
record Order(UUID id, @Key String customer, String item) {}
