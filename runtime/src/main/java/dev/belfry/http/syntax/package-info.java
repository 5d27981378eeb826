/**
 * The grammars of paths, headers and values on the wire, shared by the runtime and the processor.
 * Not API: it may change in any release.
 */
@NullMarked
package dev.belfry.http.syntax;

import org.jspecify.annotations.NullMarked;
