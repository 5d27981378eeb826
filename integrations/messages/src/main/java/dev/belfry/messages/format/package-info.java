/**
 * The CloudEvent that an event travels or is stored as, and the rules for versions, retries and
 * dead letters.
 *
 * <p>May touch: the API of the runtime. Not API.
 */
@NullMarked
package dev.belfry.messages.format;

import org.jspecify.annotations.NullMarked;
