package dev.belfry.support;

import org.jspecify.annotations.Nullable;

/** Says when two values that are marked {@code @Key} are the same key. */
public final class Keys {
  private Keys() {}

  /** Returns a record as it is, and any other key as its text, so that 7 and 7L are one key. */
  public static @Nullable Object comparable(@Nullable Object key) {
    if (key == null || key instanceof Record) {
      return key;
    }
    return key instanceof Enum<?> constant ? constant.name() : key.toString();
  }
}
