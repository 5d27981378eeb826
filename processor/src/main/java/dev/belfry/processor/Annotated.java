package dev.belfry.processor;

import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Optional;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/**
 * One use of an annotation. Values are read from the mirror, because a constant or class that is
 * generated later makes {@code getAnnotation} throw.
 */
public record Annotated(Element element, AnnotationMirror mirror) {
  /** Finds an annotation on an element. */
  public static Optional<Annotated> find(Element element, Class<? extends Annotation> type) {
    return element.getAnnotationMirrors().stream()
        .filter(mirror -> Declarations.is(mirror.getAnnotationType(), type))
        .findFirst()
        .map(mirror -> new Annotated(element, mirror));
  }

  /** Finds an annotation of a library that the processor does not depend on. */
  public static Optional<Annotated> find(Element element, String name) {
    return element.getAnnotationMirrors().stream()
        .filter(
            mirror ->
                ((TypeElement) mirror.getAnnotationType().asElement())
                    .getQualifiedName()
                    .contentEquals(name))
        .findFirst()
        .map(mirror -> new Annotated(element, mirror));
  }

  /** Tells whether a member has been written out. */
  public boolean gives(String member) {
    return mirror.getElementValues().keySet().stream()
        .anyMatch(given -> given.getSimpleName().contentEquals(member));
  }

  /** Returns the annotation as users write it, such as {@code @Get}. */
  public String name() {
    return "@" + mirror.getAnnotationType().asElement().getSimpleName();
  }

  /** Returns a string member. */
  public String string(String member) {
    return value(member, String.class);
  }

  /** Returns a member whose value is a string, a boxed primitive, an enum constant or a type. */
  public <T> T value(String member, Class<T> type) {
    return resolved(member, raw(member), type);
  }

  /** Returns a member that is an array of strings. */
  public List<String> strings(String member) {
    return values(member, String.class);
  }

  /** Returns a member that is an array. */
  public <T> List<T> values(String member, Class<T> type) {
    Object value = raw(member);
    if (!(value instanceof List<?> values)) {
      return List.of(resolved(member, value, type));
    }
    return values.stream()
        .map(item -> resolved(member, ((AnnotationValue) item).getValue(), type))
        .toList();
  }

  private @Nullable Object raw(String member) {
    for (ExecutableElement method :
        ElementFilter.methodsIn(mirror.getAnnotationType().asElement().getEnclosedElements())) {
      if (method.getSimpleName().contentEquals(member)) {
        AnnotationValue given = mirror.getElementValues().get(method);
        AnnotationValue value = given != null ? given : method.getDefaultValue();
        return value == null ? null : value.getValue();
      }
    }
    throw new AssertionError(name() + " has no member " + member);
  }

  private <T> T resolved(String member, @Nullable Object value, Class<T> type) {
    // Compilers stand in for a value that they cannot resolve with this text.
    if (!type.isInstance(value) || "<error>".equals(value)) {
      throw new UnresolvedTypeException("the '" + member + "' of " + name(), element);
    }
    return type.cast(value);
  }
}
