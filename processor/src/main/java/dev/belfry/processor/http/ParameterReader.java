package dev.belfry.processor.http;

import com.palantir.javapoet.CodeBlock;
import dev.belfry.annotations.http.Body;
import dev.belfry.annotations.http.Field;
import dev.belfry.annotations.http.Header;
import dev.belfry.annotations.http.Part;
import dev.belfry.annotations.http.Path;
import dev.belfry.annotations.http.Query;
import dev.belfry.http.CallOptions;
import dev.belfry.http.Headers;
import dev.belfry.http.Url;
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
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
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

  private final ProcessingEnvironment environment;
  private final Types types;
  private final WireTypes wireTypes;
  private final Method method;
  private final ExecutableElement declared;
  private final Report report;
  private final TypeUse typeUse;
  private final List<Argument> arguments = new ArrayList<>();
  private boolean namesAreLost;

  /**
   * For each parameter of the path, the check that it gets once it is known to be meant for that.
   */
  private final Map<Integer, Runnable> pathChecks = new HashMap<>();

  ParameterReader(
      ProcessingEnvironment environment,
      Method method,
      ExecutableElement declared,
      Report report,
      TypeUse typeUse) {
    this.environment = environment;
    this.types = environment.getTypeUtils();
    this.wireTypes = new WireTypes(environment);
    this.method = method;
    this.declared = declared;
    this.report = report;
    this.typeUse = typeUse;
  }

  /**
   * Reads the parameters. One that is a {@code Url} may be the target if the method names no path.
   */
  List<Argument> read(Optional<PathTemplate> path, boolean namesAPath, Formats formats) {
    Set<String> variables = path.map(PathTemplate::variables).orElse(Set.of());
    for (int i = 0; i < declared.getParameters().size(); i++) {
      VariableElement parameter = declared.getParameters().get(i);
      if (!namesAPath && with(Role.TARGET).isEmpty() && isTarget(i, variables)) {
        arguments.add(whole(Role.TARGET, i, false));
      } else {
        parameter(i, formats.within(parameter, environment, report, typeUse));
      }
    }
    if (!namesAreLost && path.isPresent()) {
      checkPath(with(Role.TARGET).isEmpty() ? variables : Set.of());
    }
    return List.copyOf(arguments);
  }

  private boolean isTarget(int index, Set<String> variables) {
    VariableElement parameter = declared.getParameters().get(index);
    return Declarations.is(method.parameterTypes().get(index), Url.class)
        && ROLES.stream().allMatch(role -> Annotated.find(parameter, role).isEmpty())
        && !variables.contains(Kotlin.nameOf(parameter));
  }

  private static Argument whole(Role role, int index, boolean nullable) {
    return new Argument(
        role, index, Optional.empty(), Optional.empty(), nullable, Optional.empty());
  }

  private void parameter(int index, Formats formats) {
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
    Mark mark =
        marks.stream()
            .findFirst()
            .map(Mark::of)
            .orElse(
                Mark.plain(Declarations.is(type, CallOptions.class) ? Role.OPTIONS : Role.PATH));
    Role role = mark.role();
    Source source = new Source(parameter, index, formats);
    boolean isMap = role != Role.PATH && wireTypes.isMap(type) && !formats.covers(type, types);
    boolean named = !mark.name().isEmpty();
    if (role == Role.BODY || role == Role.OPTIONS) {
      arguments.add(
          whole(role, index, Declarations.isNullable(parameter) || Declarations.isNullable(type)));
    } else if (named && (mark.nameOnly() || isHeaders(mark, type) || (isMap && !mark.nests()))) {
      report.error(
          parameter,
          "Parameter '"
              + parameter
              + "' gives its own names, so '"
              + mark.name()
              + "' would not be used. Remove it.");
    } else if (named || mark.nameOnly() || isHeaders(mark, type)) {
      add(source, Optional.empty(), Optional.of(named ? mark.name() : "unnamed"), type, mark);
    } else if (isMap) {
      add(source, Optional.empty(), Optional.empty(), type, mark);
    } else if (role != Role.PATH
        && role != Role.PART
        && WireTypes.isRecord(type)
        && !formats.covers(type, types)) {
      components(source, (DeclaredType) type, mark);
    } else {
      add(source, Optional.empty(), Optional.of(ownName(parameter, index)), type, mark);
    }
  }

  /** A parameter, its position, and the formats that are in force for it. */
  private record Source(VariableElement parameter, int index, Formats formats) {}

  private static boolean isHeaders(Mark mark, TypeMirror type) {
    return mark.role() == Role.HEADER && Declarations.is(type, Headers.class);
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
  private void components(Source source, DeclaredType record, Mark outer) {
    TypeElement declaration = Declarations.element(record);
    OtherNames.reshaping(declaration)
        .ifPresent(
            ignored ->
                report.warning(
                    source.parameter,
                    "spelling",
                    "'"
                        + source.parameter
                        + "' sends each component by itself, so its "
                        + ignored
                        + " has no effect."));
    for (RecordComponentElement component : declaration.getRecordComponents()) {
      TypeMirror type =
          ((ExecutableType) types.asMemberOf(record, component.getAccessor())).getReturnType();
      TypeUse.requireResolved(type, component);
      typeUse.noteDeprecation(component.getAccessor());
      Mark mark =
          wireTypes
              .markOf(declaration, component)
              .filter(own -> Set.of(Role.QUERY, Role.HEADER, Role.FIELD).contains(own.role()))
              .orElse(outer);
      String name = component.getSimpleName().toString();
      if (mark.name().isEmpty()) {
        checkJsonName(source.parameter, declaration, name);
      }
      if (wireTypes.isMap(type)
          && outer.nests()
          && wireTypes.markOf(declaration, component).isEmpty()) {
        report.warning(
            source.parameter,
            "spelling",
            "'"
                + source.parameter
                + "' sends the keys of '"
                + name
                + "' alone, and not as "
                + name
                + "[key]. Annotate that component: with a name to nest them, or with none.");
      }
      Optional<String> wireName =
          (wireTypes.isMap(type) && (mark.name().isEmpty() || !mark.nests()))
              ? Optional.empty()
              : Optional.of(mark.name().isEmpty() ? name : mark.name());
      add(source, Optional.of(name), wireName, type, mark);
    }
  }

  private void checkJsonName(VariableElement parameter, TypeElement record, String component) {
    record.getEnclosedElements().stream()
        .filter(member -> member.getSimpleName().contentEquals(component))
        .flatMap(member -> OtherNames.of(member).stream())
        .findFirst()
        .ifPresent(
            other ->
                report.warning(
                    parameter,
                    "spelling",
                    "'"
                        + parameter
                        + "' sends '"
                        + component
                        + "', which is called '"
                        + other
                        + "' in JSON. Give the component its name in @Query, @Field or @Header."));
  }

  private void add(
      Source source,
      Optional<String> component,
      Optional<String> wireName,
      TypeMirror type,
      Mark mark) {
    VariableElement parameter = source.parameter;
    boolean isHeaders = isHeaders(mark, type);
    Optional<CodeBlock> spelling =
        isHeaders
            ? Optional.empty()
            : new SpellingReader(environment, report, typeUse, parameter, source.formats)
                .read(type, mark);
    arguments.add(new Argument(mark.role(), source.index, component, wireName, true, spelling));
    String name = component.map(each -> parameter + "." + each).orElse(parameter.toString());
    TypeMirror values = wireName.isPresent() ? type : wireTypes.item(type).orElseThrow();
    if (mark.role() == Role.PATH) {
      pathChecks.put(source.index, () -> checkText(source, name, values, mark));
    } else if (mark.role() != Role.PART && !isHeaders) {
      checkText(source, name, values, mark);
    }
    try {
      wireName.ifPresent(
          given ->
              Require.text(mark.role() == Role.HEADER ? HeaderSyntax.name(given) : given, "name"));
    } catch (IllegalArgumentException refusal) {
      report.error(parameter, String.valueOf(refusal.getMessage()));
    }
  }

  private void checkText(Source source, String name, TypeMirror type, Mark mark) {
    wireTypes
        .withoutText(type, mark, source.formats)
        .ifPresent(
            culprit ->
                report.error(
                    source.parameter,
                    "'"
                        + name
                        + "' cannot be sent, because "
                        + culprit
                        + " has no form as "
                        + (mark.role() == Role.PATH ? "one path value" : "text")
                        + ". Pass a string, a number, an enum, or a class with its own toString(); or name a formatter in @WireFormat."));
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
        Objects.requireNonNull(pathChecks.get(argument.index())).run();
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
                    + "} to the path, or mark it @Query, @Header or @Body."
                    + (Declarations.is(parameter.asType(), Url.class)
                        ? " A Url is the whole target only if the verb has no path."
                        : "")));
  }

  /** Checks what has been read. The verb is custom if it was given as a word. */
  void checkBody(String verb, boolean custom) {
    int bodies = with(Role.BODY).size();
    long kinds =
        Stream.of(Role.BODY, Role.FIELD, Role.PART).filter(role -> !with(role).isEmpty()).count();
    String subject = "'" + method.name() + "' ";
    boolean get = verb.equals("GET") && !custom;
    if (kinds > 0 && (verb.equals("HEAD") || verb.equals("TRACE") || (get && bodies == 0))) {
      report.error(
          declared,
          subject
              + "is a "
              + verb
              + ", which cannot have "
              + (get ? "a form" : "a body")
              + ". Use @Query, or another verb.");
    } else if (get && bodies == 1 && kinds == 1) {
      report.warning(
          declared,
          "body",
          subject + "is a GET with a body, which most servers ignore and OkHttp cannot send.");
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
