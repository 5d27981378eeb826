/**
 * The settings of a bus, and the parts that are made from them when they are first needed.
 *
 * <p>May touch: {@code queue}, {@code watch}, {@code report}, {@code names}, {@code copy}, {@code
 * spi} and the public value types. Not API.
 */
@NullMarked
package dev.belfry.events.setup;

import org.jspecify.annotations.NullMarked;
