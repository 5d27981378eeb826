package dev.belfry.processor.events;

import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.belfry.processor.Code;
import dev.belfry.processor.Docs;
import dev.belfry.processor.events.EventModel.Answer;
import dev.belfry.spi.Slot;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Writes the tuned path: the implementation of the schema that {@code emit()} returns. */
final class EmitWriter {
  /**
   * The listeners that get a call site of their own, which the JIT can inline. The schema's method
   * has few, so that it can itself be inlined; for more it turns to a method of the event's row.
   */
  private static final int SNAPSHOT_SITES = 4;

  private static final int LINEUP_SITES = 10;

  private final EventModel event;
  private final EmitterNames.Members members;
  private final String slot;
  private final String emit;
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
    emit = locals.newName("emit");
    answer = locals.newName("answer");
    failure = locals.newName("failure");
  }

  static TypeSpec write(SchemaModel schema, EmitterNames names) {
    TypeSpec.Builder type =
        TypeSpec.classBuilder(names.emit)
            .addJavadoc(
                Docs.javadoc(
                    "Calls the listeners. The same lines are repeated on purpose, here and in each"
                        + " row's emit method. The JIT inlines a call only where it has met one or two"
                        + " classes, so each of the first listeners gets a call site of its own. A loop"
                        + " would have one for them all."))
            // Neither final nor with a private constructor, so that Spring can make a proxy of it.
            .addModifiers(PRIVATE)
            .addMethod(MethodSpec.constructorBuilder().build())
            .addSuperinterface(schema.source());
    for (EventModel event : schema.events()) {
      EmitWriter writer = new EmitWriter(event, names.of(event));
      MethodSpec.Builder override = event.signature().addAnnotation(Override.class);
      if (event.method().element().isDefault()) {
        String toListeners = event.method().name() + "$listeners";
        type.addMethod(writer.withOwnBody(override, schema, toListeners))
            .addMethod(
                writer.method(
                    MethodSpec.methodBuilder(toListeners)
                        .addModifiers(PRIVATE)
                        .addParameters(event.parameterSpecs())));
      } else {
        type.addMethod(writer.method(override));
      }
    }
    return type.build();
  }

  // public void placed(Order order) {
  //   var slot = placedSlot();
  //   var listeners = slot.tuned();
  //   if (listeners == null || listeners.size() > 4) { PlacedRow.emit(slot, order); return; }
  //   try {
  //     listener = listeners.at(turn++);
  //     if (listener != null) listener.placed(order);
  //     if (listeners.size() > 1) { ... three more times }
  //   } catch (Throwable failure) {
  //     slot.recover(new Placed(order), listeners, turn, listener, failure);
  //   }
  // }
  private MethodSpec method(MethodSpec.Builder method) {
    method.returns(event.returnType()).addExceptions(event.exceptions());
    if (event.later()) {
      return method.addStatement("return $L", later()).build();
    }
    List<String> arguments = new ArrayList<>(List.of(slot));
    arguments.addAll(event.identifiers());
    method
        .addStatement("var $N = $N()", slot, members.slotMethod())
        .addStatement("var $N = $N.tuned()", listeners, slot)
        .beginControlFlow("if ($1N == null || $1N.size() > $2L)", listeners, SNAPSHOT_SITES)
        .addCode(
            leaveWith(
                CodeBlock.of(
                    "$T.emit($L)",
                    members.row(),
                    Code.list(arguments, name -> CodeBlock.of("$N", name)))))
        .endControlFlow()
        .addCode(locals())
        .beginControlFlow("try");
    CodeBlock call = call(CodeBlock.of("$N++", turn));
    method.addCode(call).beginControlFlow("if ($N.size() > 1)", listeners);
    for (int site = 1; site < SNAPSHOT_SITES; site++) {
      method.addCode(call);
    }
    method
        .endControlFlow()
        .nextControlFlow("catch ($T $N)", Throwable.class, failure)
        .addStatement(
            keep(
                "first",
                CodeBlock.of(
                    "$N.recover($L,$W$N, $N, $N, $N)",
                    slot,
                    event.newPayload(),
                    listeners,
                    turn,
                    listener,
                    failure)))
        .endControlFlow();
    return event.answer() == Answer.NONE
        ? method.build()
        : method.addStatement("return $L", result()).build();
  }

  /** A library may rely on what its default method does, so that runs whatever the listeners do. */
  private MethodSpec withOwnBody(
      MethodSpec.Builder method, SchemaModel schema, String toListeners) {
    CodeBlock heard = CodeBlock.of("$N($L)", toListeners, event.arguments());
    CodeBlock body =
        CodeBlock.of("$T.super.$N($L)", schema.source(), event.method().name(), event.arguments());
    method.returns(event.returnType()).addExceptions(event.exceptions());
    if (event.answer() == Answer.NONE) {
      return method.addStatement(heard).addStatement(body).build();
    }
    boolean optional = !event.later() && event.answer() != Answer.VALUE;
    return method
        .addStatement("var $N = $L", answer, heard)
        .addStatement("var $N = $L", turn, body)
        .addStatement(
            "return $1N$2L ? $1N : $3N", answer, optional ? ".isPresent()" : " != null", turn)
        .build();
  }

  /** Writes the row's method for the listeners that a snapshot will not do for, if it needs one. */
  static List<MethodSpec> lineupMethod(EventModel event, EmitterNames.Members members) {
    return event.later() ? List.of() : List.of(new EmitWriter(event, members).lineupMethod());
  }

  // static void emit(Slot<Placed, PlacedListener> slot, Order order) {
  //   var listeners = slot.lineup();
  //   if (listeners == null) { slot.emit(new Placed(order)); return; }
  //   var emit = listeners.begin(listeners.wantsPayload() ? new Placed(order) : null);
  //   try { ... ten calls, and then a loop } catch ... finally { listeners.end(emit); }
  // }
  private MethodSpec lineupMethod() {
    boolean answers = event.answer() != Answer.NONE;
    CodeBlock general = CodeBlock.of("$N.emit($L)", slot, event.newPayload());
    CodeBlock call = call(CodeBlock.of("$N++, $N", turn, emit));
    MethodSpec.Builder method =
        MethodSpec.methodBuilder("emit")
            .addJavadoc("Emits where there are many listeners, or more to do than calling them.\n")
            .addModifiers(STATIC)
            .returns(answers ? event.answerType() : TypeName.VOID)
            .addParameter(Code.generic(Slot.class, event.payload(), members.listener()), slot)
            .addParameters(event.parameterSpecs())
            .addStatement("var $N = $N.lineup()", listeners, slot)
            .beginControlFlow("if ($N == null)", listeners)
            .addCode(answers ? "return $L;\n" : "$L;\nreturn;\n", general)
            .endControlFlow()
            .addStatement(
                "var $1N = $2N.begin($2N.wantsPayload() ? $3L : null)",
                emit,
                listeners,
                event.newPayload())
            .addCode(locals())
            .beginControlFlow("try");
    for (int site = 0; site < LINEUP_SITES; site++) {
      method.addCode(call);
    }
    method
        .beginControlFlow("while ($N < $N.size())", turn, listeners)
        .addCode(call)
        .endControlFlow()
        .nextControlFlow("catch ($T $N)", Throwable.class, failure)
        .addStatement(
            keep(
                "first",
                CodeBlock.of(
                    "$N.recover($L,$W$N, $N, $N)",
                    listeners,
                    event.newPayload(),
                    emit,
                    turn,
                    failure)))
        .nextControlFlow("finally")
        .addStatement("$N.end($N)", listeners, emit)
        .endControlFlow();
    return answers ? method.addStatement("return $N", answer).build() : method.build();
  }

  /** Returns from the schema's method with what a call gives, which is an answer or null. */
  private CodeBlock leaveWith(CodeBlock call) {
    CodeBlock.Builder code = CodeBlock.builder();
    return event.answer() == Answer.NONE
        ? code.addStatement(call).addStatement("return").build()
        : code.addStatement("$T $N = $L", event.answerType(), answer, call)
            .addStatement("return $L", result())
            .build();
  }

  private CodeBlock locals() {
    CodeBlock.Builder code = CodeBlock.builder();
    if (event.answer() != Answer.NONE) {
      code.addStatement("$T $N = null", event.answerType(), answer);
    }
    return code.addStatement("int $N = 0", turn)
        .addStatement("$T $N = null", members.listener(), listener)
        .build();
  }

  private CodeBlock call(CodeBlock place) {
    CodeBlock call = CodeBlock.of("$N.$N($L)", listener, event.method().name(), event.arguments());
    return CodeBlock.builder()
        .addStatement("$N = $N.at($L)", listener, listeners, place)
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

  // quoteSlot().emitLater(new Quote(order))
  private CodeBlock later() {
    return event.answer() == Answer.VALUE
        ? CodeBlock.of("$N().emitLater($L)", members.slotMethod(), event.newPayload())
        : CodeBlock.of(
            "$N().<$T>emitLater($L).thenApply($N -> $L)",
            members.slotMethod(),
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
