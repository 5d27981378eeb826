package dev.belfry.processor.events;

import dev.belfry.annotations.Key;
import dev.belfry.processor.Annotated;
import dev.belfry.processor.Declarations;
import dev.belfry.processor.Method;
import dev.belfry.processor.Report;
import dev.belfry.processor.events.EventModel.KeyPath;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/** Finds and checks the {@code @Key} of an event. */
final class KeyReader {
  /** The classes whose text is the same in every process. */
  private static final String STABLE =
      "java\\.lang\\.(String|Long|Integer|Short|Byte|Boolean|Character)|java\\.util\\.UUID|java\\.math\\.BigInteger";

  private record Marked(KeyPath path, TypeMirror type) {}

  private KeyReader() {}

  /** A marked parameter wins over a marked component, since many events may share a record. */
  static Optional<KeyPath> read(Method method, boolean isVoid, Report report) {
    List<Marked> marked = parameters(method);
    if (!marked.isEmpty() && !isVoid) {
      report.error(
          method.element(),
          "Event '"
              + method.name()
              + "' has answers, so it is never stored and needs no order. Remove @Key.");
    }
    if (marked.isEmpty() && isVoid) {
      marked = components(method);
    }
    if (marked.size() > 1) {
      report.error(
          method.element(),
          "Event '"
              + method.name()
              + "' has "
              + marked.size()
              + " values marked @Key. Mark one parameter, which may be a record of several.");
    } else if (marked.size() == 1 && !isStable(marked.get(0).type, new HashSet<>())) {
      report.error(
          method.element(),
          "The key of event '"
              + method.name()
              + "' is a "
              + marked.get(0).type
              + ", which may be written differently each time. Use a string, a whole number, a UUID, an enum, or a record of those.");
    }
    return marked.stream().findFirst().map(Marked::path);
  }

  private static List<Marked> parameters(Method method) {
    List<Marked> marked = new ArrayList<>();
    for (int i = 0; i < method.parameterTypes().size(); i++) {
      int index = i;
      if (method.declarations().stream()
          .anyMatch(
              declared ->
                  Annotated.find(declared.getParameters().get(index), Key.class).isPresent())) {
        marked.add(new Marked(new KeyPath(i, Optional.empty()), method.parameterTypes().get(i)));
      }
    }
    return marked;
  }

  private static List<Marked> components(Method method) {
    List<Marked> marked = new ArrayList<>();
    for (int i = 0; i < method.parameterTypes().size(); i++) {
      TypeMirror type = method.parameterTypes().get(i);
      if (type.getKind() == TypeKind.DECLARED) {
        TypeElement record = Declarations.element(type);
        for (RecordComponentElement component : record.getRecordComponents()) {
          if (isMarked(component, record)) {
            marked.add(
                new Marked(
                    new KeyPath(i, Optional.of(component.getSimpleName().toString())),
                    component.asType()));
          }
        }
      }
    }
    return marked;
  }

  /** From a class file, javac 17 shows the mark only on the canonical constructor's parameter. */
  private static boolean isMarked(RecordComponentElement component, TypeElement record) {
    int index = record.getRecordComponents().indexOf(component);
    return Annotated.find(component, Key.class).isPresent()
        || ElementFilter.constructorsIn(record.getEnclosedElements()).stream()
            .filter(
                constructor ->
                    constructor.getParameters().size() == record.getRecordComponents().size())
            .anyMatch(
                constructor ->
                    Annotated.find(constructor.getParameters().get(index), Key.class).isPresent());
  }

  private static boolean isStable(TypeMirror type, Set<TypeElement> seen) {
    if (type.getKind() != TypeKind.DECLARED) {
      return type.getKind().isPrimitive()
          && type.getKind() != TypeKind.FLOAT
          && type.getKind() != TypeKind.DOUBLE;
    }
    TypeElement element = Declarations.element(type);
    if (element.getKind() == ElementKind.RECORD) {
      return !seen.add(element)
          || element.getRecordComponents().stream()
              .allMatch(component -> isStable(component.asType(), seen));
    }
    return element.getKind() == ElementKind.ENUM
        || element.getQualifiedName().toString().matches(STABLE);
  }
}
