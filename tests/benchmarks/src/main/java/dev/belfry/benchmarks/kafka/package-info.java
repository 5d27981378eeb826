/** The bridge on a real Kafka broker, beside code written by hand and Spring Kafka. */
@NullMarked
package dev.belfry.benchmarks.kafka;

import org.jspecify.annotations.NullMarked;
