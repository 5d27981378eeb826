package dev.belfry.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Has the contract of an {@link Events} interface judge its messages between processes, and not its
 * Java types. An optional argument can then be added in a minor version, and an enum constant
 * cannot.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface WireContract {}
