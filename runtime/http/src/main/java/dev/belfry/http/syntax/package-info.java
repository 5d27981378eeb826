/**
 * The grammars of paths, headers and values on the wire, shared by the runtime and the processor.
 *
 * <p>May touch: the JDK and {@code support}. Not API.
 */
@NullMarked
package dev.belfry.http.syntax;

import org.jspecify.annotations.NullMarked;
