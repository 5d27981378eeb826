/** How the time to compile grows with the size of a schema or a client. */
@NullMarked
package dev.belfry.benchmarks.processor;

import org.jspecify.annotations.NullMarked;
