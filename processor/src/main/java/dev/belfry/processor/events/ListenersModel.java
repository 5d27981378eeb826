package dev.belfry.processor.events;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.ExecutableElement;

/**
 * A class whose {@code @On} methods all fit their events.
 *
 * @param owner the class, with wildcards for any type parameters
 * @param warnings what its own declarations would make the compiler warn of
 */
record ListenersModel(
    ClassName name, TypeName owner, List<Listener> listeners, Set<String> warnings) {
  /** What a method takes. */
  enum Form {
    PARAMETERS,
    PAYLOAD,
    EVENT
  }

  /**
   * One {@code @On} method.
   *
   * @param events those that its pattern matches
   * @param record the payload record that it asks for, if not any of the schema's
   * @param casts its parameter types if it is overloaded, since a call could otherwise pick another
   */
  record Listener(
      ExecutableElement method,
      SchemaModel schema,
      String pattern,
      List<EventModel> events,
      int order,
      boolean once,
      Form form,
      Optional<ClassName> record,
      List<TypeName> casts) {}
}
