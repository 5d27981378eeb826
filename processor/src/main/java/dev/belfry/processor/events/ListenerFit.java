package dev.belfry.processor.events;

import com.palantir.javapoet.ClassName;
import dev.belfry.events.Event;
import dev.belfry.processor.Declarations;
import dev.belfry.processor.Report;
import dev.belfry.processor.events.EventModel.Answer;
import dev.belfry.processor.events.ListenersModel.Form;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Finds the form in which an {@code @On} method takes its events, or says why it cannot. */
final class ListenerFit {
  /** What stands for work that is still to be done, or not yet finished. */
  private static final Pattern PENDING =
      Pattern.compile(
          "java\\.util\\.concurrent\\.(CompletionStage|Future|Flow\\.Publisher)|org\\.reactivestreams\\.Publisher"
              + "|io\\.reactivex\\..*(Single|Maybe|Completable|Observable)Source|io\\.smallrye\\.mutiny\\.Uni"
              + "|io\\.vertx\\.core\\.Future|kotlinx\\.coroutines\\.(Job|flow\\.Flow)");

  private final Elements elements;
  private final Types types;
  private final ExecutableElement method;
  private final ExecutableType signature;
  private final List<? extends TypeMirror> parameters;
  private final Report report;
  private final String subject;

  ListenerFit(
      ProcessingEnvironment environment,
      ExecutableElement method,
      ExecutableType signature,
      Report report) {
    this.elements = environment.getElementUtils();
    this.types = environment.getTypeUtils();
    this.method = method;
    this.signature = signature;
    this.parameters = signature.getParameterTypes();
    this.report = report;
    this.subject = "Listener '" + method.getSimpleName() + "' ";
  }

  Optional<Form> form(SchemaModel schema, List<EventModel> events) {
    if (parameters.size() == 1) {
      List<TypeMirror> payloads = new ArrayList<>(List.of(type(schema.payload())));
      if (events.size() == 1) {
        payloads.add(type(events.get(0).payload()));
      }
      if (payloads.stream().anyMatch(payload -> types.isSameType(payload, parameters.get(0)))) {
        return checked(Form.PAYLOAD);
      }
      if (Declarations.is(parameters.get(0), Event.class)
          && payloads.stream().anyMatch(this::takesEventOf)) {
        return checked(Form.EVENT);
      }
    }
    Optional<EventModel> misfit =
        events.stream().filter(event -> !takesParametersOf(event)).findFirst();
    if (misfit.isEmpty()) {
      events.forEach(this::checkOutcome);
      return Optional.of(Form.PARAMETERS);
    }
    EventModel event = misfit.get();
    ClassName payload = events.size() == 1 ? event.payload() : schema.payload();
    report.error(
        method,
        subject
            + "does not fit event '"
            + event.name()
            + "'. Take its parameters ("
            + event.parameters().stream()
                .map(parameter -> parameter.type() + " " + parameter.name())
                .collect(Collectors.joining(", "))
            + "), or one "
            + String.join(".", payload.simpleNames())
            + ", or one Event<"
            + schema.payload().simpleName()
            + ">, or nothing.");
    return Optional.empty();
  }

  /** Returns the event's record, if that and not the whole schema's payload is what is taken. */
  Optional<ClassName> record(Form form, EventModel event) {
    TypeMirror any = type(event.payload().enclosingClassName());
    boolean specific =
        (form == Form.PAYLOAD && !types.isSameType(any, parameters.get(0)))
            || (form == Form.EVENT && !takesEventOf(any));
    return specific ? Optional.of(event.payload()) : Optional.empty();
  }

  private TypeMirror type(ClassName name) {
    return elements.getTypeElement(name.canonicalName()).asType();
  }

  private boolean takesEventOf(TypeMirror payload) {
    return types.isAssignable(
        types.getDeclaredType(elements.getTypeElement(Event.class.getName()), payload),
        parameters.get(0));
  }

  private boolean takesParametersOf(EventModel event) {
    List<? extends TypeMirror> given = event.method().parameterTypes();
    return parameters.isEmpty()
        || (given.size() == parameters.size()
            && IntStream.range(0, given.size())
                .allMatch(i -> types.isAssignable(given.get(i), parameters.get(i))));
  }

  private Optional<Form> checked(Form form) {
    if (signature.getReturnType().getKind() != TypeKind.VOID) {
      report.error(
          method,
          subject
              + "returns a value that nobody would get. Return void, or take the event's own parameters.");
    }
    undeclared(List.of())
        .ifPresent(
            thrown ->
                report.error(
                    method,
                    subject
                        + "throws the checked "
                        + thrown
                        + ". Catch it, or take the parameters of an event that declares it."));
    return Optional.of(form);
  }

  private void checkOutcome(EventModel event) {
    TypeMirror returned = signature.getReturnType();
    if (event.answer() != Answer.NONE
        && returned.getKind() != TypeKind.VOID
        && !types.isAssignable(returned, event.method().returnType())) {
      report.error(
          method,
          subject
              + "returns "
              + returned
              + ", which is no answer to '"
              + event.name()
              + "'. Return "
              + event.method().returnType()
              + ", or void.");
    }
    undeclared(event.method().thrownTypes())
        .ifPresent(
            thrown ->
                report.error(
                    method,
                    subject
                        + "throws "
                        + thrown
                        + ", which event '"
                        + event.name()
                        + "' does not declare. Catch it, or declare it there."));
  }

  /** Warns if the method returns work, and an event of its has no answer that could carry it. */
  void warnOfLostWork(List<EventModel> events) {
    TypeMirror returned = signature.getReturnType();
    if (isPending(returned) && report.isClean()) {
      events.stream()
          .filter(event -> event.answer() == Answer.NONE)
          .findFirst()
          .ifPresent(
              event ->
                  report.warning(
                      method,
                      "result",
                      subject
                          + "returns "
                          + returned
                          + ", which is thrown away because '"
                          + event.name()
                          + "' is void. Its work never runs or is never waited for, and its failure is lost."
                          + " Wait for it in the method, or let the event return a CompletionStage."));
    }
  }

  private boolean isPending(TypeMirror type) {
    return type.getKind() == TypeKind.DECLARED
        && (PENDING.matcher(Declarations.element(type).getQualifiedName()).matches()
            || types.directSupertypes(type).stream().anyMatch(this::isPending));
  }

  boolean throwsChecked() {
    return undeclared(List.of()).isPresent();
  }

  private Optional<? extends TypeMirror> undeclared(List<? extends TypeMirror> declared) {
    return Declarations.undeclared(signature.getThrownTypes(), declared, types, elements);
  }
}
