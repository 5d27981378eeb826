/** Reads {@code @HttpResource} interfaces, and writes their clients. */
@NullMarked
package dev.belfry.processor.http;

import org.jspecify.annotations.NullMarked;
