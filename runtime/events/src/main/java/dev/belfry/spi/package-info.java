/**
 * What generated event code calls. It is public only because that code lives in your packages.
 * Write no code against it by hand.
 */
@NullMarked
package dev.belfry.spi;

import org.jspecify.annotations.NullMarked;
