package dev.belfry.processor.events;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeSpec;
import dev.belfry.processor.Code;
import dev.belfry.processor.events.EventModel.Answer;
import java.util.Optional;

/** Writes the tuned path: the implementation of the schema that {@code emit()} returns. */
final class EmitWriter {
  /** The listeners that get a call site of their own, which the JIT can inline. */
  private static final int CALL_SITES = 4;

  private final EventModel event;
  private final EmitterNames.Members members;
  private final String slot;
  private final String listeners;
  private final String turn;
  private final String listener;
  private final String answer;
  private final String failure;

  private EmitWriter(EventModel event, EmitterNames.Members members) {
    this.event = event;
    this.members = members;
    NameAllocator locals = Code.avoiding(event.identifiers());
    slot = locals.newName("slot");
    listeners = locals.newName("listeners");
    turn = locals.newName("turn");
    listener = locals.newName("listener");
    answer = locals.newName("answer");
    failure = locals.newName("failure");
  }

  static TypeSpec write(SchemaModel schema, EmitterNames names) {
    TypeSpec.Builder emit =
        TypeSpec.classBuilder(names.emit)
            .addJavadoc(
                "The first listeners have call sites of their own, so that the JIT inlines each.\n")
            .addModifiers(PRIVATE, FINAL)
            .addSuperinterface(schema.source());
    schema
        .events()
        .forEach(event -> emit.addMethod(new EmitWriter(event, names.of(event)).method()));
    return emit.build();
  }

  // public void placed(Order order) {
  //   var slot = placedSlot;
  //   var listeners = slot.tuned();
  //   if (listeners == null) { slot.emit(new Placed(order)); return; }
  //   ...
  // }
  private MethodSpec method() {
    MethodSpec.Builder method =
        event
            .signature()
            .addAnnotation(Override.class)
            .returns(event.returnType())
            .addExceptions(event.exceptions());
    if (event.later()) {
      return method.addStatement("return $L", later()).build();
    }
    method
        .addStatement("var $N = $N", slot, members.slot())
        .addStatement("var $N = $N.tuned()", listeners, slot)
        .beginControlFlow("if ($N == null)", listeners);
    CodeBlock general = CodeBlock.of("$N.emit($L)", slot, event.newPayload());
    if (event.answer() == Answer.NONE) {
      return method
          .addStatement(general)
          .addStatement("return")
          .endControlFlow()
          .addCode(calls())
          .build();
    }
    return method
        .addStatement("$T $N = $L", event.answerType(), answer, general)
        .addStatement("return $L", result())
        .endControlFlow()
        .addStatement("$T $N = null", event.answerType(), answer)
        .addCode(calls())
        .addStatement("return $L", result())
        .build();
  }

  // try {
  //   listener = listeners.at(turn++);
  //   if (listener != null) listener.placed(order);
  //   ... three more times, and then in a loop
  // } catch (Throwable failure) {
  //   slot.recover(new Placed(order), listeners, turn, listener, failure);
  // }
  private CodeBlock calls() {
    CodeBlock.Builder calls =
        CodeBlock.builder()
            .addStatement("int $N = 0", turn)
            .addStatement("$T $N = null", members.listener(), listener)
            .beginControlFlow("try");
    for (int site = 0; site < CALL_SITES; site++) {
      calls.add(call());
    }
    CodeBlock recover =
        CodeBlock.of(
            "$N.recover($L,$W$N, $N, $N, $N)",
            slot,
            event.newPayload(),
            listeners,
            turn,
            listener,
            failure);
    return calls
        .beginControlFlow("while ($N < $N.size())", turn, listeners)
        .add(call())
        .endControlFlow()
        .nextControlFlow("catch ($T $N)", Throwable.class, failure)
        .addStatement(keep("first", recover))
        .endControlFlow()
        .build();
  }

  private CodeBlock call() {
    CodeBlock call = CodeBlock.of("$N.$N($L)", listener, event.method().name(), event.arguments());
    return CodeBlock.builder()
        .addStatement("$N = $N.at($N++)", listener, listeners, turn)
        .addStatement(
            "if ($N != null) $L",
            listener,
            keep(event.answer() == Answer.OPTIONAL ? "firstPresent" : "first", call))
        .build();
  }

  /** Makes a call, and keeps its value if it is the first answer. */
  private CodeBlock keep(String chooser, CodeBlock call) {
    return event.answer() == Answer.NONE
        ? call
        : CodeBlock.of("$1N = $2N.$3N($1N, $4L)", answer, slot, chooser, call);
  }

  // quoteSlot.emitLater(new Quote(order))
  private CodeBlock later() {
    return event.answer() == Answer.VALUE
        ? CodeBlock.of("$N.emitLater($L)", members.slot(), event.newPayload())
        : CodeBlock.of(
            "$N.<$T>emitLater($L).thenApply($N -> $L)",
            members.slot(),
            event.answerType(),
            event.newPayload(),
            answer,
            result());
  }

  private CodeBlock result() {
    return switch (event.answer()) {
      case OPTIONAL -> CodeBlock.of("$T.ofNullable($N)", Optional.class, answer);
      case PRIMITIVE_OPTIONAL ->
          CodeBlock.of("$1N != null ? $1N : $2T.empty()", answer, event.answerType());
      default -> CodeBlock.of("$N", answer);
    };
  }
}
