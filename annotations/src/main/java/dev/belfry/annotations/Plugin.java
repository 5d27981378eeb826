package dev.belfry.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares a plugin. The class implements {@code Extension} and has a constructor with no
 * parameters.
 *
 * <pre>{@code
 * @Plugin(name = "audit", version = "1.0.1", host = "^2.0.0", requires = {"order:^1", "metrics"})
 * public final class Audit implements Extension { ... }
 * }</pre>
 *
 * <p>{@code AuditDescriptor} is generated beside it, with an entry in {@code META-INF/services}.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface Plugin {
  /**
   * The plugin's name.
   *
   * @return a name with no white space or colon
   */
  String name();

  /**
   * The plugin's version.
   *
   * @return a SemVer version, or an empty string for none
   */
  String version() default "";

  /**
   * The versions of the host that it works with.
   *
   * @return a range in npm's grammar, or an empty string for any
   */
  String host() default "";

  /**
   * The plugins, components and event schemas that it needs.
   *
   * @return each as {@code name} or {@code name:range}
   */
  String[] requires() default {};

  /**
   * The components that it exports and the event schemas that it provides, for plugins installed
   * along with it to require. When it starts it must export each component, and make an emitter of
   * each schema on its context's bus.
   *
   * @return each as {@code name} or {@code name:version}
   */
  String[] exports() default {};
}
