package dev.belfry.annotations;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Names, as the components of a record, the objects whose {@link On} methods listen on one bus. The
 * generated class subscribes them in turn, and calls their methods directly.
 *
 * <pre>{@code
 * @Wiring(exhaustive = OrderEvents.class)
 * record Shop(Mailer mailer, Ledger ledger, Audit audit) {}
 *
 * Subscription all = ShopWiring.subscribe(new Shop(mailer, ledger, audit), bus);   // generated
 * }</pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface Wiring {
  /**
   * The schemas of which each event must have a listener here, or the record does not compile.
   *
   * @return interfaces annotated {@link Events}
   */
  Class<?>[] exhaustive() default {};
}
