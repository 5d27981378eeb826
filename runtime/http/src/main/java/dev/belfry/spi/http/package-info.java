/**
 * What generated HTTP clients call. It is public only because that code lives in your packages.
 * Write no code against it by hand.
 */
@NullMarked
package dev.belfry.spi.http;

import org.jspecify.annotations.NullMarked;
