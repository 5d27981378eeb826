/** Two processes that share a schema over NATS. It needs {@code nats-server}. */
@NullMarked
package dev.belfry.examples.nats;

import org.jspecify.annotations.NullMarked;
