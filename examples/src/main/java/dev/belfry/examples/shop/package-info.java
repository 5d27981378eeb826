/** The README's example: a shop's events, with listeners that know nothing of each other. */
@NullMarked
package dev.belfry.examples.shop;

import org.jspecify.annotations.NullMarked;
