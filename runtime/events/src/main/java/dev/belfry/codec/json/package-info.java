/**
 * Splits a JSON object into its members without reading their values, so that each keeps its exact
 * text.
 *
 * <p>May touch: {@code codec}. Not API.
 */
@NullMarked
package dev.belfry.codec.json;

import org.jspecify.annotations.NullMarked;
