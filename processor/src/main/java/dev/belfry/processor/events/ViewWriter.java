package dev.belfry.processor.events;

import static javax.lang.model.element.Modifier.ABSTRACT;
import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Results;
import dev.belfry.events.Subscription;
import dev.belfry.processor.Code;
import dev.belfry.processor.Docs;
import dev.belfry.processor.events.EventModel.Answer;
import java.util.concurrent.CompletableFuture;

/** Writes the typed listeners, and the views that carry the schema's method names. */
final class ViewWriter {
  private final SchemaModel schema;
  private final EmitterNames names;

  ViewWriter(SchemaModel schema, EmitterNames names) {
    this.schema = schema;
    this.names = names;
  }

  // public interface PlacedListener { void placed(Order order); }
  TypeSpec listener(EventModel event) {
    MethodSpec method =
        event
            .signature()
            .addJavadoc(event.summary("Hears"))
            .addJavadoc("\n")
            .addJavadoc(event.parameterDocs())
            .addJavadoc(
                event.answer() == Answer.NONE
                    ? ""
                    : "@return this listener's answer, if it has one\n")
            .addJavadoc(event.exceptionDocs())
            .addAnnotations(
                event
                    .method()
                    .declaredNullable(event.method().element(), event.method().returnType()))
            .addModifiers(ABSTRACT)
            .returns(event.returnType())
            .addExceptions(event.exceptions())
            .build();
    return TypeSpec.interfaceBuilder(names.of(event).listener())
        .addJavadoc(Docs.javadoc("A listener of " + event.name() + "."))
        .addAnnotation(FunctionalInterface.class)
        .addModifiers(PUBLIC)
        .addMethod(method)
        .build();
  }

  // public final class On {
  //   public Subscription placed(PlacedListener listener) { return listen(PLACED_ROW, options,
  // once, listener); }
  // }
  TypeSpec on() {
    TypeSpec.Builder view =
        TypeSpec.classBuilder(names.on)
            .addJavadoc("Adds a typed listener to an event.\n")
            .addModifiers(PUBLIC, FINAL)
            .addField(ListenOptions.class, "options", PRIVATE, FINAL)
            .addField(boolean.class, "once", PRIVATE, FINAL)
            .addMethod(
                MethodSpec.constructorBuilder()
                    .addModifiers(PRIVATE)
                    .addParameter(ListenOptions.class, "options")
                    .addParameter(boolean.class, "once")
                    .addStatement("this.options = options")
                    .addStatement("this.once = once")
                    .build());
    // An event called "listen" hides the emitter's method of that name.
    boolean hidden =
        schema.events().stream().anyMatch(event -> event.method().name().equals("listen"));
    CodeBlock listen =
        hidden ? CodeBlock.of("$T.this.listen", schema.emitter()) : CodeBlock.of("listen");
    for (EventModel event : schema.events()) {
      view.addMethod(
          MethodSpec.methodBuilder(event.method().name())
              .addJavadoc(event.summary("Listens to"))
              .addJavadoc("\n@param listener what to call\n@return its subscription\n")
              .addAnnotations(event.method().deprecation())
              .addModifiers(PUBLIC)
              .addParameter(names.of(event).listener(), "listener")
              .returns(Subscription.class)
              .addStatement(
                  "return $L($N, options, once, listener)", listen, names.of(event).constant())
              .build());
    }
    return view.build();
  }

  // public final class Collect {
  //   public Results<Price> quote(Order order) { return quoteSlot().collect(new Quote(order)); }
  // }
  TypeSpec collect() {
    TypeSpec.Builder view = view(names.collect, "Emits an event and gathers every answer.");
    for (EventModel event : schema.events()) {
      TypeName results = Code.generic(Results.class, event.answerType());
      view.addMethod(
          emitting(event, "Emits", "the answers, in listener order")
              .addJavadoc(event.exceptionDocs())
              .returns(event.later() ? Code.generic(CompletableFuture.class, results) : results)
              .addExceptions(event.exceptions())
              .addStatement(
                  "return $N().$N($L)",
                  names.of(event).slotMethod(),
                  event.later() ? "collectLater" : "collect",
                  event.newPayload())
              .build());
    }
    return view.build();
  }

  // public final class Async {
  //   public CompletableFuture<Void> placed(Order order) { return placedSlot().enqueue(new
  // Placed(order)); }
  // }
  TypeSpec async() {
    TypeSpec.Builder view = view(names.async, "Queues an event.");
    for (EventModel event : schema.events()) {
      TypeName value =
          event.answer() == Answer.NONE
              ? event.answerType()
              : Code.generic(Results.class, event.answerType());
      view.addMethod(
          emitting(event, "Queues", "a future that completes when every listener has")
              .returns(Code.generic(CompletableFuture.class, value))
              .addStatement(
                  "return $N().enqueue($L)", names.of(event).slotMethod(), event.newPayload())
              .build());
    }
    return view.build();
  }

  private static TypeSpec.Builder view(ClassName name, String summary) {
    return TypeSpec.classBuilder(name)
        .addJavadoc("$L\n", summary)
        .addModifiers(PUBLIC, FINAL)
        .addMethod(MethodSpec.constructorBuilder().addModifiers(PRIVATE).build());
  }

  private static MethodSpec.Builder emitting(EventModel event, String lead, String returns) {
    return event
        .signature()
        .addJavadoc(event.summary(lead))
        .addJavadoc("\n")
        .addJavadoc(event.parameterDocs())
        .addJavadoc("@return $L\n", returns);
  }
}
