/** Annotations that declare HTTP resources. They are read at compile time only. */
@NullMarked
package dev.belfry.annotations.http;

import org.jspecify.annotations.NullMarked;
