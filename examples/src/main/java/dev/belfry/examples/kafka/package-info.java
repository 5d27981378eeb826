/** Two services that share a schema over Kafka, on a broker that the example starts. */
@NullMarked
package dev.belfry.examples.kafka;

import org.jspecify.annotations.NullMarked;
