/**
 * The same typed events across processes, over NATS. Start with {@link dev.belfry.nats.NatsBridge}.
 *
 * <p>A null argument throws {@link IllegalArgumentException}.
 */
@NullMarked
package dev.belfry.nats;

import org.jspecify.annotations.NullMarked;
