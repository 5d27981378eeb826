/**
 * The same typed events across processes, over NATS. Start with {@link dev.belfry.nats.NatsBridge}.
 */
@NullMarked
package dev.belfry.nats;

import org.jspecify.annotations.NullMarked;
