/**
 * Helps to test listeners, clients and interceptors. What fails a test throws {@link
 * AssertionError}, so any test framework will do.
 */
@NullMarked
package dev.belfry.testing;

import org.jspecify.annotations.NullMarked;
