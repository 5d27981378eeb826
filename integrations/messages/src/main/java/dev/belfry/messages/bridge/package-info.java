/** What the bridges share, whatever their broker: sending, reading, and the work by key. */
@NullMarked
package dev.belfry.messages.bridge;

import org.jspecify.annotations.NullMarked;
