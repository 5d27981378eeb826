package dev.belfry.processor.events;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.belfry.processor.Code;
import dev.belfry.processor.Docs;
import dev.belfry.processor.events.EventModel.Answer;
import dev.belfry.processor.events.WiringModel.Component;
import dev.belfry.processor.events.WiringModel.Turn;
import dev.belfry.spi.Fusion;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes the listener that calls a run of {@code @On} methods, one after another. */
final class FusedWriter {
  private final ClassName name;
  private final ClassName listener;
  private final EventModel event;
  private final List<Turn> run;
  private final List<Component> components;
  private final NameAllocator fields = Code.avoiding(List.of("fusion"));
  private final Map<Component, String> called = new LinkedHashMap<>();

  FusedWriter(
      ClassName name,
      ClassName listener,
      EventModel event,
      List<Turn> run,
      List<Component> components) {
    this.name = name;
    this.listener = listener;
    this.event = event;
    this.run = run;
    this.components = components;
    run.stream()
        .filter(Turn::callable)
        .forEach(
            turn ->
                called.computeIfAbsent(turn.component(), first -> fields.newName(first.name())));
  }

  ClassName name() {
    return name;
  }

  /** Returns the components that it calls by name, which its constructor takes last. */
  Set<Component> called() {
    return called.keySet();
  }

  // PlacedCalls(Fusion<PlacedListener> fusion, Mailer mailer) {
  //   fusion.add(0, "Mailer.confirm(Order)");
  //   this.ledgerRecord = fusion.add(1, "Ledger.record(Order)");
  // }
  TypeSpec write() {
    TypeName fusion = Code.generic(Fusion.class, listener);
    TypeSpec.Builder type =
        TypeSpec.classBuilder(name)
            .addJavadoc(Docs.javadoc("Calls the listeners of " + event.name() + "."))
            .addModifiers(PRIVATE, STATIC, FINAL)
            .addSuperinterface(listener)
            .addField(fusion, "fusion", PRIVATE, FINAL);
    MethodSpec.Builder constructor =
        MethodSpec.constructorBuilder()
            .addParameter(fusion, "fusion")
            .addStatement("this.fusion = fusion");
    called.forEach(
        (component, field) -> {
          type.addField(component.type(), field, PRIVATE, FINAL);
          constructor.addParameter(component.type(), field).addStatement("this.$1N = $1N", field);
        });
    List<CodeBlock> targets = new ArrayList<>();
    for (Turn turn : run) {
      CodeBlock add =
          CodeBlock.of(
              "fusion.add($L, $S)", components.indexOf(turn.component()), turn.listener().label());
      String method = turn.listener().method().getSimpleName().toString();
      if (turn.callable()) {
        constructor.addStatement(add);
        targets.add(CodeBlock.of("this.$N.$N", called.get(turn.component()), method));
      } else {
        String field = fields.newName(turn.component().name() + Code.capitalized(method));
        type.addField(listener, field, PRIVATE, FINAL);
        constructor.addStatement("this.$N = $L", field, add);
        targets.add(CodeBlock.of("this.$N.$N", field, event.method().name()));
      }
    }
    return type.addMethod(constructor.build()).addMethod(calls(targets)).build();
  }

  // try {
  //   this.mailer.confirm(order);
  //   turn = this.fusion.next(turn);
  //   this.ledgerRecord.placed(order);
  // } catch (Throwable failure) {
  //   throw this.fusion.interrupted(turn, null, failure);
  // }
  private MethodSpec calls(List<CodeBlock> targets) {
    NameAllocator locals = Code.avoiding(event.identifiers());
    String turn = locals.newName("turn");
    String answer = locals.newName("answer");
    String failure = locals.newName("failure");
    boolean asked = event.answer() != Answer.NONE;
    MethodSpec.Builder method = event.listenerMethod(event.identifiers());
    if (asked) {
      method.addStatement("$T $N = null", TypeName.get(event.method().returnType()), answer);
    }
    method.addStatement("int $N = 0", turn).beginControlFlow("try");
    for (int i = 0; i < run.size(); i++) {
      if (i > 0) {
        method.addStatement("$1N = this.fusion.next($1N)", turn);
      }
      boolean bare =
          run.get(i).callable() && run.get(i).listener().method().getParameters().isEmpty();
      CodeBlock call = CodeBlock.of("$L($L)", targets.get(i), bare ? "" : event.arguments());
      // A method's own listener may answer by now, though the method did not when this was written.
      method.addStatement(
          (run.get(i).callable() ? run.get(i).listener().answers(event) : asked)
              ? CodeBlock.of("$1N = this.fusion.first($1N, $2L)", answer, call)
              : call);
    }
    method
        .nextControlFlow("catch ($T $N)", Throwable.class, failure)
        .addStatement(
            "throw this.fusion.interrupted($N, $L, $N)", turn, asked ? answer : "null", failure)
        .endControlFlow();
    return asked ? method.addStatement("return $N", answer).build() : method.build();
  }
}
