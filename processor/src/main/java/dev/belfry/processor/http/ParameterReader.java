package dev.belfry.processor.http;

import dev.belfry.annotations.http.Body;
import dev.belfry.annotations.http.Field;
import dev.belfry.annotations.http.Header;
import dev.belfry.annotations.http.Part;
import dev.belfry.annotations.http.Path;
import dev.belfry.annotations.http.Query;
import dev.belfry.http.CallOptions;
import dev.belfry.http.syntax.HeaderSyntax;
import dev.belfry.http.syntax.PathTemplate;
import dev.belfry.processor.Annotated;
import dev.belfry.processor.ClassFiles;
import dev.belfry.processor.Declarations;
import dev.belfry.processor.Kotlin;
import dev.belfry.processor.Method;
import dev.belfry.processor.Report;
import dev.belfry.processor.TypeUse;
import dev.belfry.processor.http.ClientModel.Argument;
import dev.belfry.processor.http.ClientModel.Role;
import dev.belfry.support.Require;
import dev.belfry.support.Wording;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;

/** Works out where each parameter of one method goes in its request. */
final class ParameterReader {
  static final List<Class<? extends Annotation>> ROLES =
      List.of(Path.class, Query.class, Header.class, Field.class, Part.class, Body.class);

  private final Types types;
  private final WireTypes wireTypes;
  private final Method method;
  private final ExecutableElement declared;
  private final Report report;
  private final TypeUse typeUse;
  private final List<Argument> arguments = new ArrayList<>();
  private boolean namesAreLost;

  ParameterReader(
      ProcessingEnvironment environment,
      Method method,
      ExecutableElement declared,
      Report report,
      TypeUse typeUse) {
    this.types = environment.getTypeUtils();
    this.wireTypes = new WireTypes(environment);
    this.method = method;
    this.declared = declared;
    this.report = report;
    this.typeUse = typeUse;
  }

  List<Argument> read(String verb, Optional<PathTemplate> path) {
    IntStream.range(0, declared.getParameters().size()).forEach(this::parameter);
    if (!namesAreLost) {
      path.ifPresent(template -> checkPath(template.variables()));
    }
    checkBody(verb);
    return List.copyOf(arguments);
  }

  private void parameter(int index) {
    VariableElement parameter = declared.getParameters().get(index);
    TypeMirror type = method.parameterTypes().get(index);
    List<Annotated> marks =
        ROLES.stream().flatMap(role -> Annotated.find(parameter, role).stream()).toList();
    if (marks.size() > 1) {
      report.error(
          parameter,
          "Parameter '"
              + parameter
              + "' is both "
              + marks.get(0).name()
              + " and "
              + marks.get(1).name()
              + ". Keep one.");
    }
    Optional<Annotated> mark = marks.stream().findFirst();
    Role role =
        mark.map(ParameterReader::role)
            .orElse(Declarations.is(type, CallOptions.class) ? Role.OPTIONS : Role.PATH);
    boolean nullable = Declarations.isNullable(parameter) || Declarations.isNullable(type);
    String given = role == Role.BODY ? "" : mark.map(found -> found.string("value")).orElse("");
    boolean spread =
        role != Role.PATH
            && (wireTypes.isMap(type) || (role != Role.PART && WireTypes.isRecord(type)));
    if (role == Role.BODY || role == Role.OPTIONS) {
      arguments.add(new Argument(role, index, Optional.empty(), Optional.empty(), nullable));
    } else if (!spread) {
      String name = given.isEmpty() ? ownName(parameter, index) : given;
      add(
          new Argument(role, index, Optional.empty(), Optional.of(name), nullable),
          type,
          parameter);
    } else if (!given.isEmpty()) {
      report.error(
          parameter,
          "Parameter '"
              + parameter
              + "' gives its own names, so '"
              + given
              + "' would not be used. Remove it.");
    } else if (wireTypes.isMap(type)) {
      add(new Argument(role, index, Optional.empty(), Optional.empty(), nullable), type, parameter);
    } else {
      components(role, index, (DeclaredType) type, parameter);
    }
  }

  private static Role role(Annotated mark) {
    return Role.valueOf(mark.name().substring(1).toUpperCase(Locale.ROOT));
  }

  private String ownName(VariableElement parameter, int index) {
    String name = Kotlin.nameOf(parameter);
    if (!ClassFiles.isMadeUp(name, index)) {
      return name;
    }
    if (report.isInSource(parameter)) {
      // An IDE copies such names into an override, and javac takes class files as inputs too.
      report.warning(
          "names",
          "'"
              + method.name()
              + "' sends a parameter as "
              + name
              + ", which is a name that compilers make up. Give the name in its annotation.");
    } else {
      namesAreLost = true;
      report.error(
          parameter,
          "A parameter of '"
              + method.name()
              + "' is known only as "
              + name
              + ", because its class file has no names. Give the name in its annotation, or compile that interface with -parameters.");
    }
    return name;
  }

  /** Adds each component of a record, which may have an annotation and a name of its own. */
  private void components(Role role, int index, DeclaredType record, VariableElement parameter) {
    TypeElement declaration = Declarations.element(record);
    for (RecordComponentElement component : declaration.getRecordComponents()) {
      TypeMirror type =
          ((ExecutableType) types.asMemberOf(record, component.getAccessor())).getReturnType();
      TypeUse.requireResolved(type, component);
      typeUse.noteDeprecation(component.getAccessor());
      Optional<Annotated> mark =
          wireTypes
              .annotatedForms(declaration, component)
              .flatMap(form -> ROLES.stream().flatMap(each -> Annotated.find(form, each).stream()))
              .findFirst();
      String name = component.getSimpleName().toString();
      Optional<String> wireName =
          wireTypes.isMap(type)
              ? Optional.empty()
              : Optional.of(
                  mark.map(found -> found.string("value"))
                      .filter(text -> !text.isEmpty())
                      .orElse(name));
      Role own =
          mark.map(ParameterReader::role)
              .filter(Set.of(Role.QUERY, Role.HEADER, Role.FIELD)::contains)
              .orElse(role);
      add(new Argument(own, index, Optional.of(name), wireName, true), type, parameter);
    }
  }

  private void add(Argument argument, TypeMirror type, VariableElement parameter) {
    arguments.add(argument);
    String name =
        argument
            .component()
            .map(component -> parameter + "." + component)
            .orElse(parameter.toString());
    if (argument.role() == Role.PATH && Annotated.find(parameter, Path.class).isEmpty()) {
      return; // Checked once it is known to be meant for the path.
    }
    if (argument.role() != Role.PART) {
      checkText(type, argument.role() == Role.PATH, name, parameter);
    }
    argument
        .wireName()
        .ifPresent(
            wireName -> {
              try {
                Require.text(
                    argument.role() == Role.HEADER ? HeaderSyntax.name(wireName) : wireName,
                    "name");
              } catch (IllegalArgumentException refusal) {
                report.error(parameter, String.valueOf(refusal.getMessage()));
              }
            });
  }

  private void checkText(TypeMirror type, boolean single, String name, VariableElement parameter) {
    wireTypes
        .withoutText(type, single)
        .ifPresent(
            culprit ->
                report.error(
                    parameter,
                    "'"
                        + name
                        + "' cannot be sent, because "
                        + culprit
                        + " has no form as "
                        + (single ? "one path value" : "text")
                        + ". Pass a string, a number, an enum, or a class with its own toString()."));
  }

  private void checkPath(Set<String> variables) {
    List<Argument> candidates = with(Role.PATH);
    Set<String> bound = new HashSet<>();
    Map<String, VariableElement> unused = new LinkedHashMap<>();
    for (Argument argument : candidates) {
      String name = argument.wireName().orElseThrow();
      VariableElement parameter = declared.getParameters().get(argument.index());
      if (!variables.contains(name)) {
        unused.put(name, parameter);
      } else if (bound.add(name)) {
        checkText(
            method.parameterTypes().get(argument.index()), true, parameter.toString(), parameter);
      } else {
        report.error(parameter, "Two parameters fill the path variable '" + name + "'. Keep one.");
      }
    }
    for (String variable : variables) {
      if (!bound.contains(variable)) {
        Collection<String> names =
            unused.isEmpty()
                ? declared.getParameters().stream().map(Object::toString).toList()
                : unused.keySet();
        String nearest = Wording.didYouMean(variable, names);
        report.error(
            declared,
            "No parameter of '"
                + method.name()
                + "' fills the path variable '"
                + variable
                + "'."
                + nearest
                + " Give one that name, or mark it @Path(\""
                + variable
                + "\").");
        // The two are one misspelling, which one error is enough for.
        unused.keySet().removeIf(name -> nearest.contains(Wording.quote(name)));
      }
    }
    unused.forEach(
        (name, parameter) ->
            report.error(
                parameter,
                "Parameter '"
                    + parameter
                    + "' is not used. Add {"
                    + name
                    + "} to the path, or mark it @Query, @Header or @Body."));
  }

  private void checkBody(String verb) {
    int bodies = with(Role.BODY).size();
    long kinds =
        Stream.of(Role.BODY, Role.FIELD, Role.PART).filter(role -> !with(role).isEmpty()).count();
    String subject = "'" + method.name() + "' ";
    if (kinds > 0 && Set.of("GET", "HEAD", "TRACE").contains(verb)) {
      report.error(
          declared,
          subject + "is a " + verb + ", which cannot have a body. Use @Query, or another verb.");
    } else if (bodies > 1) {
      report.error(
          declared,
          subject
              + "has "
              + bodies
              + " @Body parameters, and a request has one body. Join them in a record, or use @Part.");
    } else if (kinds > 1) {
      report.error(
          declared,
          subject
              + "mixes @Body, form @Field and multipart @Part, and a request has one body. Keep one kind.");
    }
  }

  private List<Argument> with(Role role) {
    return arguments.stream().filter(argument -> argument.role() == role).toList();
  }
}
