/**
 * An order service. It stores each order with its event, reserves the stock over HTTP, and sends a
 * mail.
 */
@NullMarked
package dev.belfry.orders;

import org.jspecify.annotations.NullMarked;
