/** Annotations that declare events and their listeners. They are read at compile time only. */
@NullMarked
package dev.belfry.annotations;

import org.jspecify.annotations.NullMarked;
