package dev.belfry.events;

/**
 * What has happened to one event since its bus was built.
 *
 * @param count how often it was emitted
 * @param perSecond its average rate over the last ten seconds
 * @param failures how often one of its listeners failed
 * @param dropped how often one of its deliveries was dropped
 * @param queued how many of its deliveries are waiting in queues now
 */
public record EventStatistics(
    long count, double perSecond, long failures, long dropped, long queued) {}
