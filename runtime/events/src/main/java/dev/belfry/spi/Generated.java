package dev.belfry.spi;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a generated type. Linters and coverage tools go by the simple name, and unlike the JDK's
 * annotation this one does not need the {@code java.compiler} module.
 */
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface Generated {
  /** Returns the name of the processor that wrote the type. */
  String value();
}
