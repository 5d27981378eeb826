/**
 * The small helpers that all of Belfry shares: argument checks, the wording and passing on of
 * failures, logs and daemon threads.
 *
 * <p>May touch: the JDK. Not API.
 */
@NullMarked
package dev.belfry.support;

import org.jspecify.annotations.NullMarked;
