/** Belfry's events against other buses. Every listener adds what it hears to a field of its own. */
@NullMarked
package dev.belfry.benchmarks.events;

import org.jspecify.annotations.NullMarked;
