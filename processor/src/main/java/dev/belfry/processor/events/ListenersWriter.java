package dev.belfry.processor.events;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PROTECTED;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeSpec;
import dev.belfry.events.Bus;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Subscription;
import dev.belfry.processor.Code;
import dev.belfry.processor.Declarations;
import dev.belfry.processor.events.EventModel.Answer;
import dev.belfry.processor.events.ListenersModel.Form;
import dev.belfry.processor.events.ListenersModel.Listener;
import dev.belfry.spi.CurrentEvent;
import dev.belfry.spi.OnMethods;
import dev.belfry.spi.Once;
import dev.belfry.spi.Registrar;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import javax.lang.model.element.ExecutableElement;
import org.jspecify.annotations.Nullable;

/** Writes the class that subscribes an object's {@code @On} methods. */
final class ListenersWriter {
  private final ListenersModel model;
  private final NameAllocator locals = Code.avoiding(List.of("target", "bus", "methods", "event"));
  private final Map<ClassName, String> emitters = new LinkedHashMap<>();
  private final IdentityHashMap<SchemaModel, EmitterNames> emitterNames = new IdentityHashMap<>();
  private final CodeBlock.Builder body = CodeBlock.builder();

  private ListenersWriter(ListenersModel model) {
    this.model = model;
  }

  // public final class MailerListeners {
  //   public static Subscription subscribe(Mailer target, Bus bus) { ... }
  // }
  static TypeSpec.Builder write(ListenersModel model) {
    // Casts pick among overloads, and may be redundant. A listener with no answer gives null.
    Set<String> warnings = new TreeSet<>(model.warnings());
    warnings.add("NullAway");
    model.listeners().forEach(listener -> warnings.addAll(listener.schema().warnings()));
    if (model.listeners().stream().anyMatch(listener -> !listener.casts().isEmpty())) {
      warnings.add("cast");
    }
    return TypeSpec.classBuilder(model.name())
        .addJavadoc(
            "Subscribes the annotated methods of {@link $T}.\n", Code.erasure(model.owner()))
        .addAnnotations(Code.suppress(warnings))
        .addModifiers(FINAL)
        .addMethod(MethodSpec.constructorBuilder().addModifiers(PRIVATE).build())
        .addMethod(
            MethodSpec.methodBuilder("subscribe")
                .addJavadoc(
                    "Subscribes each annotated method, also those of a subclass.\n\n@param target the object to call\n@param bus the bus\n")
                .addJavadoc("@return one subscription for them all\n")
                .addModifiers(PUBLIC, STATIC)
                .addParameter(model.owner(), "target")
                .addParameter(Bus.class, "bus")
                .returns(Subscription.class)
                .addCode(subscribe(model))
                .build())
        .addMethod(
            MethodSpec.methodBuilder("add")
                .addJavadoc("Subscribes the methods that this very type has.\n")
                .addModifiers(STATIC)
                .addParameter(model.owner(), "target")
                .addParameter(Bus.class, "bus")
                .addParameter(OnMethods.class, "methods")
                .addCode(new ListenersWriter(model).body())
                .build());
  }

  private static CodeBlock subscribe(ListenersModel model) {
    return CodeBlock.builder()
        .add(Code.refuseNull("target", "listener"))
        .addStatement("$1T methods = new $1T()", OnMethods.class)
        .beginControlFlow("try")
        .beginControlFlow(
            "if (target.getClass() == $1T.class$W|| !$2T.subscribeSubclass($1T.class, target, bus, methods))",
            Code.erasure(model.owner()),
            Registrar.class)
        .addStatement("add(target, bus, methods)")
        .endControlFlow()
        .addStatement("return methods.calling(target)")
        .nextControlFlow("catch ($T failure)", Throwable.class)
        .addStatement("methods.close()")
        .addStatement("throw failure")
        .endControlFlow()
        .build();
  }

  // public final class MailerListeners_Registrar extends Registrar { ... }
  static TypeSpec.Builder registrar(ListenersModel model) {
    List<CodeBlock> facts =
        new ArrayList<>(List.of(CodeBlock.of("$T.class", Code.erasure(model.owner()))));
    model.replaced().forEach(method -> facts.add(CodeBlock.of("$S", method)));
    return TypeSpec.classBuilder(model.registrar())
        .addJavadoc(
            "Lets a bus find the annotated methods of {@code $L}.\n", Code.erasure(model.owner()))
        .addAnnotations(Code.suppress(model.warnings()))
        .addModifiers(FINAL)
        .superclass(Registrar.class)
        .addMethod(
            MethodSpec.constructorBuilder()
                .addJavadoc("Called by the service loader.\n")
                .addModifiers(PUBLIC)
                .addStatement("super($L)", CodeBlock.join(facts, ",$W"))
                .build())
        .addMethod(
            MethodSpec.methodBuilder("subscribe")
                .addAnnotation(Override.class)
                .addModifiers(PROTECTED)
                .addParameter(Object.class, "target")
                .addParameter(Bus.class, "bus")
                .addParameter(OnMethods.class, "methods")
                .addStatement("$T.add(($T) target, bus, methods)", model.name(), model.owner())
                .build());
  }

  private CodeBlock body() {
    for (Listener listener : model.listeners()) {
      emitters.computeIfAbsent(
          listener.schema().emitter(),
          emitter -> {
            String name = locals.newName("emitter");
            body.addStatement("$1T $2N = $1T.of(bus)", emitter, name);
            return name;
          });
    }
    for (Listener listener : model.listeners()) {
      body.beginControlFlow("if (methods.takes($S))", ListenersModel.keyOf(listener.method()));
      if (listener.form() == Form.PARAMETERS && !listener.needsOneListener()) {
        addTyped(listener);
      } else {
        addGeneral(listener);
      }
      body.endControlFlow();
    }
    return body.build();
  }

  // methods.add(emitter.on().placed(new PlacedListener() { ... }));
  private void addTyped(Listener listener) {
    boolean grouped = listener.once() && listener.events().size() > 1;
    String group = grouped ? locals.newName("once") : "methods";
    if (grouped) {
      body.addStatement("$1T $2N = methods.add(new $1T())", Once.class, group);
    }
    for (EventModel event : listener.events()) {
      body.add(
          // The whole has each listener itself, so that off(target) finds it.
          grouped ? "$N.add(methods.add($N.$N($L).$N($L)));\n" : "$N.add($N.$N($L).$N($L));\n",
          group,
          emitters.get(listener.schema().emitter()),
          listener.once() && !grouped ? "once" : "on",
          hasNoOptions(listener) ? "" : options(listener),
          event.method().name(),
          typedListener(listener, event, grouped ? group : null));
    }
  }

  /**
   * Writes a class where the event's types can be named. It says which method it stands for, and
   * spares a program the cost of its first lambda.
   */
  private CodeBlock typedListener(Listener listener, EventModel event, @Nullable String once) {
    NameAllocator inside = locals.clone();
    // A static method is called through its class, which a parameter must not hide.
    inside.newName(Declarations.topLevel(listener.method()).getSimpleName().toString());
    List<String> names = event.identifiers().stream().map(inside::newName).toList();
    List<CodeBlock> arguments = names.stream().map(name -> CodeBlock.of("$N", name)).toList();
    CodeBlock statements = statements(listener, event, call(listener, arguments), once);
    if (!listener.nameable()) {
      return CodeBlock.of("($L) -> {\n$>$L$<}", CodeBlock.join(arguments, ", "), statements);
    }
    return CodeBlock.of(
        "$L",
        TypeSpec.anonymousClassBuilder("")
            .addSuperinterface(
                emitterNames
                    .computeIfAbsent(listener.schema(), EmitterNames::new)
                    .of(event)
                    .listener())
            .addMethod(
                event
                    .listenerMethod(names)
                    .addExceptions(event.exceptions())
                    .addCode(statements)
                    .build())
            .addMethod(
                MethodSpec.methodBuilder("toString")
                    .addAnnotation(Override.class)
                    .addModifiers(PUBLIC)
                    .returns(String.class)
                    .addStatement("return $S", listener.label())
                    .build())
            .build());
  }

  private static CodeBlock statements(
      Listener listener, EventModel event, CodeBlock call, @Nullable String once) {
    CodeBlock.Builder code = CodeBlock.builder();
    if (listener.answers(event)) {
      return code.addStatement(
              "return $L", once == null ? call : CodeBlock.of("$N.claim() ? $L : null", once, call))
          .build();
    }
    code.addStatement("$L$L", once == null ? "" : "if (" + once + ".claim()) ", call);
    return event.answer() == Answer.NONE ? code.build() : code.addStatement("return null").build();
  }

  // methods.add(emitter.on("order.item.*", event -> target.log(event)));
  private void addGeneral(Listener listener) {
    CodeBlock call =
        listener.needsOneListener()
            ? callByPayload(listener)
            : call(
                listener,
                List.of(CodeBlock.of(listener.form() == Form.EVENT ? "event" : "event.payload()")));
    body.add(
        "methods.add($N.$N($L,$W$L$L));\n",
        emitters.get(listener.schema().emitter()),
        listener.once() ? "once" : "on",
        listener
            .record()
            .map(record -> CodeBlock.of("$T.class", record))
            .orElse(CodeBlock.of("$S", listener.pattern())),
        hasNoOptions(listener) ? "" : CodeBlock.of("$L,$W", options(listener)),
        listener.isExactlyOnce()
            ? CodeBlock.of("$T.knownTo(event -> $L)", CurrentEvent.class, call)
            : CodeBlock.of("event -> $L", call));
  }

  // { if (event.payload() instanceof Paid payload) target.book(payload.account()); ... }
  private CodeBlock callByPayload(Listener listener) {
    String payload = locals.clone().newName("payload");
    CodeBlock.Builder code = CodeBlock.builder().add("{\n").indent();
    for (EventModel event : listener.events()) {
      List<CodeBlock> arguments =
          event.identifiers().stream().map(name -> CodeBlock.of("$N.$N()", payload, name)).toList();
      code.addStatement(
          "if (event.payload() instanceof $T $N) $L",
          event.payload(),
          payload,
          call(listener, arguments));
    }
    return code.unindent().add("}").build();
  }

  private static boolean hasNoOptions(Listener listener) {
    return listener.order() == 0
        && listener.name().isEmpty()
        && !listener.afterCommit()
        && !listener.isQueued();
  }

  private static CodeBlock options(Listener listener) {
    return CodeBlock.of(
        "$T.defaults()$L$L$L$L$L$L",
        ListenOptions.class,
        listener.order() == 0 ? "" : CodeBlock.of(".order($L)", listener.order()),
        listener.name().isEmpty() ? "" : CodeBlock.of(".name($S)", listener.name()),
        listener.afterCommit() ? ".afterCommit()" : "",
        listener.asynchronous() ? ".asynchronous()" : "",
        listener.concurrency() == 1 ? "" : CodeBlock.of(".concurrency($L)", listener.concurrency()),
        listener.replay() ? ".replay()" : "");
  }

  private CodeBlock call(Listener listener, List<CodeBlock> arguments) {
    List<CodeBlock> cast =
        new ArrayList<>(listener.method().getParameters().isEmpty() ? List.of() : arguments);
    for (int i = 0; i < listener.casts().size(); i++) {
      cast.set(i, CodeBlock.of("($T) $L", listener.casts().get(i), arguments.get(i)));
    }
    ExecutableElement method = listener.method();
    return CodeBlock.of(
        "$L.$N($L)",
        method.getModifiers().contains(STATIC)
            ? CodeBlock.of("$T", ClassName.get(Declarations.owner(method)))
            : "target",
        method.getSimpleName(),
        CodeBlock.join(cast, ", "));
  }
}
