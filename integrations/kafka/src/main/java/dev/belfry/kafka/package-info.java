/**
 * Carries events between processes, over Kafka. Start with {@link dev.belfry.kafka.KafkaBridge}.
 */
@NullMarked
package dev.belfry.kafka;

import org.jspecify.annotations.NullMarked;
