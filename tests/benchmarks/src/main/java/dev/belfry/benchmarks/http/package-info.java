/** Belfry's clients against others, on a small JSON GET from nginx on loopback. */
@NullMarked
package dev.belfry.benchmarks.http;

import org.jspecify.annotations.NullMarked;
