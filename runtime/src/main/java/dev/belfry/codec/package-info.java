/** Types as values, and the interface through which a JSON library reads and writes them. */
@NullMarked
package dev.belfry.codec;

import org.jspecify.annotations.NullMarked;
