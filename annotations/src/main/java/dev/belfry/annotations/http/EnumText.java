package dev.belfry.annotations.http;

/** Which text of an enum constant goes into a path, a query, a header, a form or a part. */
public enum EnumText {
  /** What a wider {@link WireFormat} chooses, or else {@code name()}. */
  INHERITED,
  /** Its {@code name()}. */
  NAME,
  /** Its {@code toString()}. */
  TO_STRING,
  /** What the resource's codec writes for it in a body. */
  CODEC
}
