package dev.belfry.processor.events;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import dev.belfry.processor.Annotated;
import dev.belfry.processor.Code;
import dev.belfry.processor.Declarations;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.TypeKind;

/**
 * A class whose {@code @On} methods all fit their events.
 *
 * @param owner the class, with wildcards for any type parameters
 * @param registrar the service through which the runtime finds the generated class
 * @param replaced the keys of the inherited methods that are annotated anew
 * @param warnings what its own declarations would make the compiler warn of
 */
record ListenersModel(
    ClassName name,
    TypeName owner,
    ClassName registrar,
    List<Listener> listeners,
    List<String> replaced,
    Set<String> warnings) {
  /** Names a method's declaration, alike in every class that inherits it. */
  static String keyOf(ExecutableElement method) {
    return method.getParameters().stream()
        .map(parameter -> Code.erasure(TypeName.get(parameter.asType())).toString())
        .collect(
            Collectors.joining(
                ", ",
                Declarations.owner(method).getQualifiedName() + "." + method.getSimpleName() + "(",
                ")"));
  }

  /** What a method takes. One with no parameters counts as taking the event's. */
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
   * @param nameable whether the class's package can name the types of its events
   */
  record Listener(
      ExecutableElement method,
      SchemaModel schema,
      String pattern,
      List<EventModel> events,
      int order,
      boolean once,
      String name,
      boolean afterCommit,
      boolean asynchronous,
      int concurrency,
      boolean replay,
      Form form,
      Optional<ClassName> record,
      List<TypeName> casts,
      boolean nameable) {
    /** Tells whether its events wait in a queue of its own, at least at first. */
    boolean isQueued() {
      return asynchronous || replay;
    }

    /** Tells whether the starter's proxy around it has to know the event. */
    boolean isExactlyOnce() {
      return Annotated.find(method, "dev.belfry.spring.ExactlyOnce").isPresent();
    }

    /**
     * A typed listener is given no {@code Event}. And one for each event would give each a queue,
     * so that their order would be lost.
     */
    boolean needsOneListener() {
      return form == Form.PARAMETERS && ((isQueued() && events.size() > 1) || isExactlyOnce());
    }

    /** Names the method in reports and maps, such as {@code Mailer.confirm(Order)}. */
    String label() {
      return method.getParameters().stream()
          .map(
              parameter ->
                  Code.erasure(TypeName.get(parameter.asType())).toString().replaceAll(".*\\.", ""))
          .collect(
              Collectors.joining(
                  ", ",
                  Declarations.owner(method).getSimpleName() + "." + method.getSimpleName() + "(",
                  ")"));
    }

    boolean answers(EventModel event) {
      return event.answer() != EventModel.Answer.NONE
          && method.getReturnType().getKind() != TypeKind.VOID;
    }
  }
}
