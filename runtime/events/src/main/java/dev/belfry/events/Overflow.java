package dev.belfry.events;

/** What an emit does when the queue that its event must join is full. */
public enum Overflow {
  /** It waits for room. Where waiting could never end, it throws {@link EventDroppedException}. */
  BLOCK,
  /** It throws {@link EventDroppedException}. */
  FAIL,
  /** The oldest event in the queue is dropped: it is counted and reported, and its future fails. */
  DROP_OLDEST
}
