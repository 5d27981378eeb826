package dev.belfry.processor.events;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.belfry.events.Schema;
import dev.belfry.processor.Code;
import dev.belfry.processor.Method;
import dev.belfry.processor.events.EventModel.Answer;
import dev.belfry.processor.events.EventModel.Parameter;
import dev.belfry.spi.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Writes one event's row of the dispatch table. */
final class RowWriter {
  private static final TypeName OBJECTS = ArrayTypeName.of(Object.class);

  private RowWriter() {}

  // private static final class PlacedRow extends Row<Placed, PlacedListener> { ... }
  static TypeSpec write(SchemaModel schema, EventModel event, EmitterNames.Members members) {
    return TypeSpec.classBuilder(members.row())
        .addModifiers(PRIVATE, STATIC, FINAL)
        .superclass(Code.generic(Row.class, event.payload(), members.listener()))
        .addMethod(
            MethodSpec.constructorBuilder()
                .addStatement("super($S, $L)", event.name(), traits(event))
                .build())
        .addMethod(
            override("payloadType", Code.generic(Class.class, event.payload()))
                .addStatement("return $T.class", event.payload())
                .build())
        .addMethod(describe(event))
        .addMethods(isNullable(event))
        .addMethods(event.key().map(path -> key(event, path)).stream().toList())
        .addMethod(payload(event))
        .addMethod(
            override("arguments", OBJECTS)
                .addParameter(event.payload(), "payload")
                .addStatement("return new $T {$L}", OBJECTS, components(event))
                .build())
        .addMethod(call(event, members))
        .addMethods(EmitWriter.lineupMethod(event, members))
        .addMethod(
            override("adapt", members.listener())
                // A subscriber was given as that type.
                .addAnnotations(
                    Code.suppress(
                        schema.subscriber() instanceof ClassName
                            ? List.of()
                            : List.of("unchecked")))
                .addParameter(Object.class, "subscriber")
                .addStatement("return $L", adapter(schema, event.method()))
                .build())
        .build();
  }

  // ((OrderEvents) subscriber)::placed
  private static CodeBlock adapter(SchemaModel schema, Method method) {
    if (method.overloads().stream().noneMatch(other -> other.getModifiers().contains(STATIC))) {
      return CodeBlock.of("(($T) subscriber)::$N", schema.subscriber(), method.name());
    }
    // javac can take a reference to an inherited method for one to a static method of its name.
    CodeBlock arguments =
        Code.list(
            IntStream.range(0, method.parameterTypes().size()).boxed().toList(),
            i -> CodeBlock.of("arg$L", i));
    return CodeBlock.of(
        "($1L) -> (($2T) subscriber).$3N($1L)", arguments, schema.subscriber(), method.name());
  }

  private static String traits(EventModel event) {
    List<String> traits = new ArrayList<>();
    if (event.answer() != Answer.NONE) {
      traits.add("ANSWERS");
    }
    if (event.answer() == Answer.OPTIONAL) {
      traits.add("OPTIONAL");
    }
    if (event.later()) {
      traits.add(event.sequential() ? "STAGE | SEQUENTIAL" : "STAGE");
    }
    if (event.sticky()) {
      traits.add("STICKY");
    }
    return traits.isEmpty() ? "0" : String.join(" | ", traits);
  }

  // return entry("An order was accepted.", parameter("order", DataType.of(Order.class)));
  private static MethodSpec describe(EventModel event) {
    List<CodeBlock> parts = new ArrayList<>(List.of(CodeBlock.of("$S", event.description())));
    for (Parameter parameter : event.parameters()) {
      parts.add(
          CodeBlock.of("parameter($S, $L)", parameter.name(), Code.dataType(parameter.type())));
    }
    return override("describe", ClassName.get(Schema.Entry.class))
        .addStatement("return entry($L)", Code.list(parts, part -> part))
        .build();
  }

  // return index == 1 || index == 2;
  private static List<MethodSpec> isNullable(EventModel event) {
    List<String> tests =
        IntStream.range(0, event.parameters().size())
            .filter(event::isNullable)
            .mapToObj(i -> "index == " + i)
            .toList();
    return tests.isEmpty()
        ? List.of()
        : List.of(
            override("isNullable", TypeName.BOOLEAN)
                .addParameter(int.class, "index")
                .addStatement("return $L", String.join(" || ", tests))
                .build());
  }

  // return payload.order() == null ? null : payload.order().customer();
  private static MethodSpec key(EventModel event, EventModel.KeyPath path) {
    CodeBlock argument = CodeBlock.of("payload.$N()", event.identifiers().get(path.parameter()));
    return override("key", ClassName.OBJECT)
        .addParameter(event.payload(), "payload")
        .addStatement(
            "return $L",
            path.component()
                .map(name -> CodeBlock.of("$1L == null ? null : $1L.$2N()", argument, name))
                .orElse(argument))
        .build();
  }

  // expect(args, 2);
  // return new ItemAdded(reference(args, 0, String.class), primitive(args, 1, Integer.class));
  private static MethodSpec payload(EventModel event) {
    List<CodeBlock> arguments = new ArrayList<>();
    for (Parameter parameter : event.parameters()) {
      TypeName erased = Code.erasure(parameter.type());
      arguments.add(
          CodeBlock.of(
              "$N(args, $L, $T.class)",
              erased.isPrimitive() ? "primitive" : "reference",
              arguments.size(),
              erased.box()));
    }
    return override("payload", event.payload())
        .addParameter(OBJECTS, "args")
        .addStatement("expect(args, $L)", arguments.size())
        .addStatement(
            "return new $T($L)", event.payload(), Code.list(arguments, argument -> argument))
        .build();
  }

  // return listener.quote(payload.order());
  private static MethodSpec call(EventModel event, EmitterNames.Members members) {
    MethodSpec.Builder method =
        override("call", ClassName.OBJECT)
            .addParameter(members.listener(), "listener")
            .addParameter(event.payload(), "payload")
            .addExceptions(event.exceptions());
    CodeBlock call = CodeBlock.of("listener.$N($L)", event.method().name(), components(event));
    return event.answer() == Answer.NONE
        ? method.addStatement(call).addStatement("return null").build()
        : method.addStatement("return $L", call).build();
  }

  private static CodeBlock components(EventModel event) {
    return Code.list(
        event.parameters(), parameter -> CodeBlock.of("payload.$N()", parameter.identifier()));
  }

  private static MethodSpec.Builder override(String name, TypeName returned) {
    return MethodSpec.methodBuilder(name)
        .addAnnotation(Override.class)
        .addModifiers(PUBLIC)
        .returns(returned);
  }
}
