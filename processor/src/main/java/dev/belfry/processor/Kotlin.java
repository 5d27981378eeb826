package dev.belfry.processor;

import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** What kapt's Java stubs of Kotlin declarations hide or garble. */
public final class Kotlin {
  private static final Pattern RENAMED = Pattern.compile("p\\d+_(\\d+)");

  private Kotlin() {}

  public static boolean isUnit(TypeMirror type) {
    return isNamed(type, "kotlin.Unit");
  }

  private static boolean isNamed(TypeMirror type, String name) {
    return type.getKind() == TypeKind.DECLARED
        && Declarations.element(type).getQualifiedName().contentEquals(name);
  }

  /** Reports a function that suspends, and tells whether it does. */
  public static boolean refusesSuspend(ExecutableElement method, Report report) {
    boolean suspends =
        method.getParameters().stream()
            .anyMatch(parameter -> isNamed(parameter.asType(), "kotlin.coroutines.Continuation"));
    if (suspends) {
      report.error(
          method,
          "'"
              + method.getSimpleName()
              + "' is a suspend function, which Belfry can neither call nor implement. Remove 'suspend', and return a CompletableFuture if it has to wait.");
    }
    return suspends;
  }

  /** Tells whether a stub has made up a parameter's name, in place of a Java keyword. */
  public static boolean isStandIn(String name) {
    return RENAMED.matcher(name).matches();
  }

  /** Returns a parameter's name. A stub has a hash in place of one that is a Java keyword. */
  public static String nameOf(VariableElement parameter) {
    String name = parameter.getSimpleName().toString();
    Matcher renamed = RENAMED.matcher(name);
    if (!renamed.matches()) {
      return name;
    }
    return KotlinMetadata.of(
            Declarations.owner(
                (ExecutableElement) Objects.requireNonNull(parameter.getEnclosingElement())))
        .strings()
        .stream()
        .filter(own -> Integer.toString(own.hashCode() >>> 1).equals(renamed.group(1)))
        .findFirst()
        .orElse(name);
  }

  /** Reports the abstract functions of an interface that its stub leaves out. */
  static void checkAbstract(TypeElement type, Report report) {
    check(type, KotlinMetadata.Function::isAbstract, report);
  }

  /**
   * Reports the {@code @On} functions of a class that its stub leaves out, and that would hear
   * nothing.
   */
  public static void checkListeners(TypeElement type, Report report) {
    check(type, function -> function.annotations().contains("Ldev/belfry/annotations/On;"), report);
  }

  private static void check(
      TypeElement type, Predicate<KotlinMetadata.Function> needed, Report report) {
    KotlinMetadata.of(type).functions().stream()
        .filter(needed)
        .filter(function -> !SourceVersion.isName(function.jvmName()))
        .forEach(function -> report.error(type, hidden(function.jvmName())));
  }

  /** Says why Java cannot use a function. The compiler adds a dash and a hash for a value class. */
  static String hidden(String jvmName) {
    int dash = jvmName.lastIndexOf('-');
    return dash > 0
        ? "'"
            + jvmName.substring(0, dash)
            + "' takes or returns a value class, which hides it from generated Java. Use the type inside it, or a data class."
        : "'"
            + jvmName
            + "' is no name that generated Java can use. Rename the function; @EventName can keep an event's name.";
  }
}
