/**
 * Events that commit with the database. Start with {@link dev.belfry.outbox.Outbox}.
 *
 * <p>A null argument throws {@link IllegalArgumentException}.
 */
@NullMarked
package dev.belfry.outbox;

import org.jspecify.annotations.NullMarked;
