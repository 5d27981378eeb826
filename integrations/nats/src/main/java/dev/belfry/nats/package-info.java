/**
 * The same typed events across processes, over NATS. Start with {@link dev.belfry.nats.NatsBridge}.
 *
 * <p>A null argument throws {@link IllegalArgumentException}, except in the methods of {@link
 * dev.belfry.nats.EventData}.
 */
@NullMarked
package dev.belfry.nats;

import org.jspecify.annotations.NullMarked;
