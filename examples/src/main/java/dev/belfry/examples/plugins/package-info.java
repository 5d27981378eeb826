/** A host, two plugins of which one needs the other, and a version that does not fit. */
@NullMarked
package dev.belfry.examples.plugins;

import org.jspecify.annotations.NullMarked;
