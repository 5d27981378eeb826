package dev.belfry.processor.http;

import static javax.lang.model.element.Modifier.ABSTRACT;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.annotations.http.Streamed;
import dev.belfry.annotations.http.WithHeaders;
import dev.belfry.http.Content;
import dev.belfry.http.EventStream;
import dev.belfry.http.Response;
import dev.belfry.http.ServerEvent;
import dev.belfry.http.syntax.HeaderSyntax;
import dev.belfry.http.syntax.PathTemplate;
import dev.belfry.processor.Annotated;
import dev.belfry.processor.ClassFiles;
import dev.belfry.processor.Declarations;
import dev.belfry.processor.Hierarchy;
import dev.belfry.processor.Kotlin;
import dev.belfry.processor.Method;
import dev.belfry.processor.Report;
import dev.belfry.processor.TypeUse;
import dev.belfry.processor.http.ClientModel.Argument;
import dev.belfry.processor.http.ClientModel.Endpoint;
import dev.belfry.processor.http.ClientModel.Reply;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;

/** Turns an {@code @HttpResource} interface into a model, and reports every mistake in it. */
final class ClientReader {
  private final ProcessingEnvironment environment;
  private final Elements elements;
  private final TypeElement type;
  private final Report report;
  private final TypeUse typeUse;
  private final Leftovers leftovers;

  ClientReader(ProcessingEnvironment environment, TypeElement type, Report report) {
    this.environment = environment;
    this.elements = environment.getElementUtils();
    this.type = type;
    this.report = report;
    this.leftovers = new Leftovers(environment, report);
    this.typeUse = new TypeUse(type, elements, report);
  }

  Optional<ClientModel> read() {
    Annotated resource = Annotated.find(type, HttpResource.class).orElseThrow();
    if (!Declarations.checkImplementable(type, "@HttpResource", report)) {
      return Optional.empty();
    }
    String prefix = report.parse(resource, () -> checkPrefix(resource.string("value"))).orElse("");
    if (!resource.string("name").matches("([a-z][a-z0-9]*(-[a-z0-9]+)*)?")) {
      report.error(
          resource,
          "A client's name is part of its properties' names. Use small letters and digits, with dashes between.");
    }
    Hierarchy hierarchy = new Hierarchy(type, environment.getTypeUtils(), report, typeUse);
    List<Method> methods = hierarchy.abstractMethods();
    if (methods.isEmpty()) {
      report.error(
          type,
          type.getSimpleName()
              + " has no requests. Add a method with a verb, such as '@Get(\"/ping\") void ping();'.");
    }
    List<Endpoint> endpoints =
        methods.stream().flatMap(method -> endpoint(method, prefix).stream()).toList();
    for (ExecutableElement method : ElementFilter.methodsIn(type.getEnclosedElements())) {
      if (!method.getModifiers().contains(ABSTRACT)) {
        Verbs.of(method)
            .forEach(
                verb ->
                    report.error(
                        verb,
                        "'"
                            + method.getSimpleName()
                            + "' has a body, so it sends no request. Remove the body, or "
                            + verb.name()
                            + "."));
      }
    }
    typeUse.checkNotHiddenBy(hierarchy.memberNames(), type);
    ClassFiles.checkParents(methods, report);
    return report.isClean()
        ? Optional.of(
            new ClientModel(
                ClassName.get(type),
                Declarations.generatedName(type, "Client"),
                endpoints,
                typeUse.hiddenBy(hierarchy.memberNames(), List.of()),
                typeUse.warnings()))
        : Optional.empty();
  }

  private static String checkPrefix(String prefix) {
    PathTemplate.parse(prefix);
    if (prefix.contains("?")) {
      throw new IllegalArgumentException(
          "A prefix cannot have a query. Put it on each method, or on the resource.");
    }
    return prefix;
  }

  private Optional<Endpoint> endpoint(Method method, String prefix) {
    typeUse.check(method);
    if (!method.element().getTypeParameters().isEmpty()) {
      report.error(
          method.element(),
          "'"
              + method.name()
              + "' is generic, so the codec could not know its types. Use fixed ones.");
      return Optional.empty();
    }
    // An override with no verb of its own keeps the annotations of the method that it overrides.
    ExecutableElement declared =
        method.declarations().stream()
            .filter(each -> !Verbs.of(each).isEmpty())
            .findFirst()
            .orElse(method.element());
    List<Annotated> verbs = Verbs.of(declared);
    if (verbs.size() != 1) {
      report.error(
          declared,
          "'"
              + method.name()
              + (verbs.isEmpty()
                  ? "' has no verb. Annotate it with @Get, @Post or another, or make it a default method."
                  : "' has the verbs "
                      + verbs.stream().map(Annotated::name).collect(Collectors.joining(" and "))
                      + ". Keep one."));
      return Optional.empty();
    }
    if (Kotlin.refusesSuspend(method.element(), report)) {
      return Optional.empty();
    }
    String verb = report.parse(verbs.get(0), () -> Verbs.method(verbs.get(0))).orElse("POST");
    String own = Verbs.path(verbs.get(0));
    String route =
        prefix.isEmpty() || PathTemplate.isAbsolute(own) ? own : PathTemplate.join(prefix, own);
    Optional<PathTemplate> path =
        report.parse(
            verbs.get(0),
            () -> {
              PathTemplate.parse(own);
              return PathTemplate.parse(route);
            });
    List<Element> scopes =
        Stream.of(Declarations.owner(declared), type, declared, method.element())
            .distinct()
            .<Element>map(scope -> scope)
            .toList();
    List<Map.Entry<String, String>> headers = headers(scopes, isStream(method.returnType()));
    List<CodeBlock> options = new OptionsReader(environment, report, typeUse).read(scopes);
    Formats formats = Formats.NONE;
    for (Element scope : scopes) {
      formats = formats.within(scope, environment, report, typeUse);
    }
    ParameterReader parameters =
        new ParameterReader(environment, method, declared, report, typeUse);
    List<Argument> arguments = parameters.read(path, !own.isEmpty(), formats);
    parameters.checkBody(verb, Verbs.isCustom(verbs.get(0)));
    leftovers.checkSignature(method);
    Reply reply = reply(method, verb);
    return path.map(
        parsed -> new Endpoint(method, verb, route, parsed, headers, arguments, options, reply));
  }

  /** Reads the fixed headers of each scope, of which a later one replaces an earlier one's. */
  private List<Map.Entry<String, String>> headers(List<Element> scopes, boolean ofStream) {
    List<Map.Entry<String, String>> all = new ArrayList<>();
    for (Element scope : scopes) {
      Annotated.find(scope, WithHeaders.class)
          .ifPresent(
              fixed -> {
                List<Map.Entry<String, String>> lines =
                    fixed.strings("value").stream()
                        .flatMap(
                            line -> report.parse(fixed, () -> HeaderSyntax.line(line)).stream())
                        .filter(line -> !(ofStream && isForOtherMethods(line, scope)))
                        .toList();
                all.removeIf(
                    known ->
                        lines.stream()
                            .anyMatch(line -> line.getKey().equalsIgnoreCase(known.getKey())));
                all.addAll(lines);
              });
    }
    return all;
  }

  /** An interface's {@code Accept} would replace that of a stream. */
  private static boolean isForOtherMethods(Map.Entry<String, String> line, Element scope) {
    return scope.getKind().isInterface()
        && line.getKey().equalsIgnoreCase("Accept")
        && !HeaderSyntax.acceptsEvents(line.getValue());
  }

  private Reply reply(Method method, String verb) {
    TypeMirror body = method.returnType();
    if (isStream(body)) {
      return streamReply(method, verb);
    }
    Annotated.find(method.element(), Streamed.class)
        .ifPresent(
            streamed ->
                report.error(
                    streamed,
                    "'"
                        + method.name()
                        + "' returns no stream of events. Return an EventStream, or remove @Streamed."));
    boolean async = Declarations.isStage(body);
    body = async ? Declarations.argument(body, 0, elements) : body;
    boolean nullable =
        Declarations.isNullable(body) || (!async && Declarations.isNullable(method.element()));
    String call = nullable ? "fetchNullable" : "fetch";
    if (Declarations.is(body, Optional.class) || Declarations.is(body, Response.class)) {
      call = Declarations.is(body, Optional.class) ? "find" : "send";
      body = Declarations.argument(body, 0, elements);
    }
    if (Kotlin.isUnit(body)) {
      if (!async || !call.startsWith("fetch")) {
        report.error(
            method.element(),
            "'"
                + method.name()
                + "' has Unit as its body. Use Void there, or return CompletableFuture<Unit>.");
      }
      return new Reply(Reply.UNIT, TypeName.get(body), true);
    }
    if (body.getKind() == TypeKind.VOID || Declarations.is(body, Void.class)) {
      return new Reply(
          call.equals("fetch") ? "fetchNullable" : call, ClassName.get(Void.class), async);
    }
    TypeMirror inner = body;
    if (Declarations.isStage(inner)
        || isStream(inner)
        || Stream.of(Optional.class, Response.class, Future.class)
            .anyMatch(wrapper -> Declarations.is(inner, wrapper))) {
      report.error(
          method.element(),
          "'"
              + method.name()
              + "' returns "
              + method.returnType()
              + ", which a client cannot give. Return T, Optional<T> or Response<T>, or a CompletableFuture of one of them, or an EventStream or a Flow.Publisher.");
    } else if (verb.equals("HEAD")) {
      report.error(
          method.element(),
          "'"
              + method.name()
              + "' is a HEAD, whose response has no body. Return void or Response<Void>.");
    } else {
      leftovers.checkResult(method, body);
    }
    return new Reply(call, TypeName.get(body).box(), async);
  }

  private static boolean isStream(TypeMirror type) {
    return Declarations.is(type, EventStream.class) || Declarations.is(type, Flow.Publisher.class);
  }

  private Reply streamReply(Method method, String verb) {
    TypeMirror data = Declarations.argument(method.returnType(), 0, elements);
    String call =
        Declarations.is(method.returnType(), EventStream.class) ? "events" : "publishData";
    if (call.equals("publishData") && Declarations.is(data, ServerEvent.class)) {
      call = "publishEvents";
      data = Declarations.argument(data, 0, elements);
    }
    TypeMirror inner = data;
    if (isStream(inner)
        || Declarations.isStage(inner)
        || Stream.of(
                Void.class, InputStream.class, Content.class, Response.class, ServerEvent.class)
            .anyMatch(type -> Declarations.is(inner, type))) {
      report.error(
          method.element(),
          "The data of an event of '"
              + method.name()
              + "' cannot be read as "
              + data
              + ". Use String, byte[] or a type of your own.");
    } else if (verb.equals("HEAD")) {
      report.error(
          method.element(),
          "'" + method.name() + "' is a HEAD, whose response has no events. Use another verb.");
    } else {
      leftovers.checkResult(method, data);
    }
    return new Reply(call, TypeName.get(data), false);
  }
}
