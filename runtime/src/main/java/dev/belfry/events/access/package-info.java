/**
 * The door through which plugins and generated code reach what {@code events} keeps to itself. Not
 * API: it may change in any release.
 */
@NullMarked
package dev.belfry.events.access;

import org.jspecify.annotations.NullMarked;
