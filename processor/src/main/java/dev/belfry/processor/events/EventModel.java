package dev.belfry.processor.events;

import static javax.lang.model.element.Modifier.PUBLIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterSpec;
import com.palantir.javapoet.TypeName;
import dev.belfry.processor.Code;
import dev.belfry.processor.Declarations;
import dev.belfry.processor.Docs;
import dev.belfry.processor.Method;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One event of a schema.
 *
 * @param method the method that declares it
 * @param name its full name
 * @param payload its record
 * @param later whether listeners answer through a stage, which {@code answer} then looks inside
 * @param answerType what {@code collect()} gathers
 */
record EventModel(
    Method method,
    String name,
    String description,
    ClassName payload,
    List<Parameter> parameters,
    boolean later,
    Answer answer,
    TypeName answerType,
    boolean sticky,
    boolean sequential,
    Optional<KeyPath> key) {
  /** Where its key is: in a parameter, or in a component of that. */
  record KeyPath(int parameter, Optional<String> component) {}

  /** What an event's listeners return. */
  enum Answer {
    NONE,
    VALUE,
    OPTIONAL,
    /** {@code OptionalInt} and its kin: a value, but one that is never null. */
    PRIMITIVE_OPTIONAL
  }

  /**
   * One parameter.
   *
   * @param name its name in the interface
   * @param identifier its name in generated code, which differs if a record could not have it
   */
  record Parameter(String name, String identifier, TypeName type, String description) {}

  TypeName returnType() {
    return method.typeName(method.returnType());
  }

  /** Tells whether a bridge can carry it. One with answers stays local. */
  boolean travels() {
    return answer == Answer.NONE;
  }

  boolean isNullable(int index) {
    return Declarations.isNullable(method.parameterTypes().get(index))
        || Declarations.isNullable(method.element().getParameters().get(index));
  }

  List<String> identifiers() {
    return parameters.stream().map(Parameter::identifier).toList();
  }

  /** Writes the parameters as the arguments of a call. */
  CodeBlock arguments() {
    return Code.list(parameters, parameter -> CodeBlock.of("$N", parameter.identifier));
  }

  CodeBlock newPayload() {
    return CodeBlock.of("new $T($L)", payload, arguments());
  }

  /** Starts a public method with the event's name and parameters. */
  MethodSpec.Builder signature() {
    return MethodSpec.methodBuilder(method.name())
        .addAnnotations(method.deprecation())
        .addModifiers(PUBLIC)
        .addParameters(parameterSpecs())
        .varargs(method.element().isVarArgs());
  }

  /**
   * Starts the method of a typed listener outside the schema's module, where the annotations on its
   * types may be missing.
   */
  MethodSpec.Builder listenerMethod(List<String> names) {
    MethodSpec.Builder listener =
        MethodSpec.methodBuilder(method.name())
            .addAnnotation(Override.class)
            .addModifiers(PUBLIC)
            .returns(TypeName.get(method.returnType()))
            .varargs(method.element().isVarArgs());
    for (int i = 0; i < names.size(); i++) {
      listener.addParameter(TypeName.get(method.parameterTypes().get(i)), names.get(i));
    }
    return listener;
  }

  List<ParameterSpec> parameterSpecs() {
    return IntStream.range(0, parameters.size())
        .mapToObj(
            i ->
                ParameterSpec.builder(parameters.get(i).type, parameters.get(i).identifier)
                    .addAnnotations(
                        method.declaredNullable(
                            method.element().getParameters().get(i),
                            method.parameterTypes().get(i)))
                    .build())
        .toList();
  }

  List<TypeName> exceptions() {
    return method.thrownTypes().stream().map(TypeName::get).toList();
  }

  /** Writes the first paragraph of a doc comment: {@code lead}, the name, and the description. */
  CodeBlock summary(String lead) {
    return Docs.javadoc((lead + " " + name + ". " + description).strip());
  }

  CodeBlock parameterDocs() {
    CodeBlock.Builder docs = CodeBlock.builder();
    for (Parameter parameter : parameters) {
      docs.add(
          "@param $L $L",
          parameter.identifier,
          Docs.javadoc(
              parameter.description.isEmpty()
                  ? "the event's " + parameter.name
                  : parameter.description));
    }
    return docs.build();
  }

  CodeBlock exceptionDocs() {
    CodeBlock.Builder docs = CodeBlock.builder();
    exceptions().forEach(thrown -> docs.add("@throws $T if a listener throws it\n", thrown));
    return docs.build();
  }
}
