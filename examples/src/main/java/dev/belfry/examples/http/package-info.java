/** Generated clients against small servers that the examples start themselves. */
@NullMarked
package dev.belfry.examples.http;

import org.jspecify.annotations.NullMarked;
