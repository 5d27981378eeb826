package dev.belfry.processor.events;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeSpec;
import dev.belfry.events.Bus;
import dev.belfry.events.Subscription;
import dev.belfry.processor.Code;
import dev.belfry.processor.events.WiringModel.Component;
import dev.belfry.processor.events.WiringModel.Hearing;
import dev.belfry.processor.events.WiringModel.Turn;
import dev.belfry.spi.Fusion;
import dev.belfry.spi.OnMethods;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Writes the class that subscribes a wiring's components, and fuses their methods. */
final class WiringWriter {
  private final WiringModel model;
  private final TypeSpec.Builder wiring;
  private final NameAllocator locals;
  private final NameAllocator types;
  private final Map<Component, String> names = new LinkedHashMap<>();
  private final String source;
  private final String bus;
  private final String all;

  WiringWriter(WiringModel model) {
    this.model = model;
    this.wiring = TypeSpec.classBuilder(model.name());
    // A variable would hide a package or a class of its name, where generated code has to use that.
    Set<String> taken =
        new HashSet<>(
            List.of(
                "dev",
                "java",
                "OnMethods",
                model.name().simpleName(),
                model.source().topLevelClassName().simpleName()));
    for (Component component : model.components()) {
      taken.add(component.subscriber().canonicalName().split("\\.", 0)[0]);
      taken.add(component.subscriber().simpleName());
      taken.add(((ClassName) Code.erasure(component.type())).topLevelClassName().simpleName());
    }
    locals = Code.avoiding(taken);
    types = Code.avoiding(taken);
    model.components().forEach(component -> names.put(component, locals.newName(component.name())));
    source = locals.newName("wiring");
    bus = locals.newName("bus");
    all = locals.newName("all");
  }

  // public final class ShopWiring {
  //   public static Subscription subscribe(Shop wiring, Bus bus) { ... }
  //   private static final class PlacedCalls implements PlacedListener { ... }
  // }
  TypeSpec.Builder write() {
    Set<String> warnings = new TreeSet<>(model.warnings());
    warnings.add("NullAway");
    return wiring
        .addJavadoc("Subscribes the components of {@link $T}.\n", model.source())
        .addAnnotations(Code.suppress(warnings))
        .addModifiers(FINAL)
        .addMethod(MethodSpec.constructorBuilder().addModifiers(PRIVATE).build())
        .addMethod(subscribe());
  }

  private MethodSpec subscribe() {
    MethodSpec.Builder method =
        MethodSpec.methodBuilder("subscribe")
            .addJavadoc(
                "Subscribes the annotated methods of each component in turn, or else none.\n\n")
            .addJavadoc("@param $N the objects to call\n@param $N the bus\n", source, bus)
            .addJavadoc("@return one subscription for them all\n")
            .addJavadoc("@throws $T if a component is null\n", IllegalArgumentException.class)
            .addModifiers(PUBLIC, STATIC)
            .addParameter(model.source(), source)
            .addParameter(Bus.class, bus)
            .returns(Subscription.class)
            .addCode(Code.refuseNull(source, "wiring"));
    names.forEach(
        (component, name) ->
            method
                .addStatement("$T $N = $N.$N()", component.type(), name, source, component.name())
                .addCode(
                    Code.refuseNull(
                        name,
                        "component '" + component.name() + "' of " + model.source().simpleName())));
    method.addStatement("$1T $2N = new $1T()", OnMethods.class, all).beginControlFlow("try");
    names.forEach(
        (component, name) ->
            method.addStatement(
                "$N.add($T.subscribe($N, $N))", all, component.subscriber(), name, bus));
    for (Hearing hearing : model.events()) {
      hearing.runs().forEach(run -> method.addCode(fuse(hearing, run)));
    }
    String failure = locals.newName("failure");
    return method
        .addStatement("return $N", all)
        .nextControlFlow("catch ($T $N)", Throwable.class, failure)
        .addStatement("$N.close()", all)
        .addStatement("throw $N", failure)
        .endControlFlow()
        .build();
  }

  // var placed = new Fusion<PlacedListener>(all, "order.placed");
  // placed.start(new PlacedCalls(placed, mailer, ledger));
  private CodeBlock fuse(Hearing hearing, List<Turn> run) {
    EventModel event = hearing.event();
    ClassName listener = new EmitterNames(hearing.schema()).of(event).listener();
    FusedWriter calls =
        new FusedWriter(
            model.name().nestedClass(types.newName(event.payload().simpleName() + "Calls")),
            listener,
            event,
            run,
            model.components());
    wiring.addType(calls.write());
    String fusion = locals.newName(event.method().name());
    List<String> arguments = new ArrayList<>(List.of(fusion));
    calls.called().forEach(component -> arguments.add(names.get(component)));
    return CodeBlock.builder()
        .addStatement(
            "var $N = new $T($N, $S)",
            fusion,
            Code.generic(Fusion.class, listener),
            all,
            event.name())
        .addStatement(
            "$N.start(new $T($L))",
            fusion,
            calls.name(),
            Code.list(arguments, name -> CodeBlock.of("$N", name)))
        .build();
  }
}
