/**
 * Turns a call's arguments into the text of its path, query, headers and form.
 *
 * <p>May touch: {@code syntax}, {@code codec} and the public value types. Not API.
 */
@NullMarked
package dev.belfry.http.values;

import org.jspecify.annotations.NullMarked;
