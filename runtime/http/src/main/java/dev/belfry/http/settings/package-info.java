/**
 * The settings of a resource that can change while it is in use, and what its rules make of a
 * request.
 *
 * <p>May touch: {@code auth} and all that it may, and the library's version. Not API.
 */
@NullMarked
package dev.belfry.http.settings;

import org.jspecify.annotations.NullMarked;
