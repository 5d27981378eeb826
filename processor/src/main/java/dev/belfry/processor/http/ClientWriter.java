package dev.belfry.processor.http;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.belfry.http.Call;
import dev.belfry.http.CallOptions;
import dev.belfry.http.Resource;
import dev.belfry.http.Url;
import dev.belfry.http.syntax.PathTemplate;
import dev.belfry.processor.Code;
import dev.belfry.processor.Method;
import dev.belfry.processor.http.ClientModel.Argument;
import dev.belfry.processor.http.ClientModel.Endpoint;
import dev.belfry.processor.http.ClientModel.Role;
import dev.belfry.spi.http.PathValues;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** Writes a client: a thin method for each request, over the resource's plain client. */
final class ClientWriter {
  /** The types that generated statements start with, which a parameter must not obscure. */
  private static final List<String> RESERVED =
      List.of(
          "Url", "PathValues", "CallOptions", "Duration", "List", "Map", "Protection", "CacheMode");

  private final TypeConstants constants;
  private final String owner;

  private ClientWriter(ClientModel model) {

    Set<String> taken = new HashSet<>(model.memberNames());
    model.endpoints().forEach(endpoint -> taken.addAll(parameterNames(endpoint)));
    this.owner = model.source().simpleName();
    this.constants = new TypeConstants(model.client(), taken);
  }

  // public class IssuesClient implements Issues {
  //   public static IssuesClient of(Resource resource) { ... }
  // }
  static TypeSpec.Builder write(ClientModel model) {
    ClientWriter writer = new ClientWriter(model);
    // What may be null is the interface's to say, in annotations that are not all carried over.
    Set<String> warnings = new TreeSet<>(model.warnings());
    warnings.add("NullAway");
    TypeSpec.Builder client =
        TypeSpec.classBuilder(model.client())
            .addJavadoc("Sends the requests of {@link $T} through a resource.\n", model.source())
            .addAnnotations(Code.suppress(warnings))
            // Neither final nor with a private constructor, so that Spring can make a proxy of it.
            .addSuperinterface(model.source())
            .alwaysQualify(model.memberNames().toArray(String[]::new))
            .addField(Resource.class, "resource", PRIVATE, FINAL)
            .addMethod(
                MethodSpec.constructorBuilder()
                    .addParameter(Resource.class, "resource")
                    .addCode(Code.refuseNull("resource", "resource"))
                    .addStatement("this.resource = resource")
                    .build())
            .addMethod(
                MethodSpec.methodBuilder("of")
                    .addJavadoc("Makes a client, which any number of threads can share.\n\n")
                    .addJavadoc("@param resource where its requests go\n@return the client\n")
                    .addModifiers(PUBLIC, STATIC)
                    .addParameter(Resource.class, "resource")
                    .returns(model.client())
                    .addStatement("return new $T(resource)", model.client())
                    .build());
    model.endpoints().forEach(endpoint -> client.addMethod(writer.method(endpoint)));
    writer.constants.addTo(client);
    return client;
  }

  private static List<String> parameterNames(Endpoint endpoint) {
    NameAllocator names = Code.avoiding(RESERVED);
    return endpoint.method().element().getParameters().stream()
        .map(parameter -> names.newName(parameter.getSimpleName().toString()))
        .toList();
  }

  // public List<Issue> list(String owner, String state) {
  //   // GET /repos/{owner}/issues
  //   Call call = this.resource.call("GET", Url.parse("/repos/" + PathValues.segment("owner",
  // owner) + "/issues"));
  //   call.query("state", state);
  //   return call.fetch(LIST_ISSUE);
  // }
  private MethodSpec method(Endpoint endpoint) {
    Method source = endpoint.method();
    List<String> names = parameterNames(endpoint);
    String call = Code.avoiding(names).newName("call");
    MethodSpec.Builder method =
        MethodSpec.methodBuilder(source.name())
            .addAnnotations(source.deprecation())
            .addAnnotation(Override.class)
            .addModifiers(PUBLIC)
            .returns(source.typeName(source.returnType()))
            .varargs(source.element().isVarArgs());
    for (int i = 0; i < names.size(); i++) {
      method.addParameter(source.typeName(source.parameterTypes().get(i)), names.get(i));
    }
    method
        .addComment(
            "$L",
            (endpoint.verb() + " " + endpoint.route().replaceAll("[\\\\\\p{Cntrl}]", "?")).strip())
        .addStatement(
            "$T $N = this.resource.call($S,$W$L",
            Call.class,
            call,
            endpoint.verb(),
            destination(endpoint, names));
    boolean toAnyUrl = !with(Role.TARGET, endpoint).isEmpty();
    method.addStatement(
        "$N.declaredAs($S, $S)",
        call,
        toAnyUrl ? "{url}" : endpoint.path().route(),
        owner + "." + source.name());
    if (!endpoint.options().isEmpty()) {
      method.addStatement(
          "$N.options($T.none()$L)",
          call,
          CallOptions.class,
          CodeBlock.join(endpoint.options(), ""));
    }
    endpoint.headers().stream()
        .collect(
            Collectors.groupingBy(
                Map.Entry::getKey,
                () -> new TreeMap<>(String.CASE_INSENSITIVE_ORDER),
                Collectors.mapping(
                    line -> CodeBlock.of("$S", line.getValue()), Collectors.toList())))
        .forEach(
            (name, values) ->
                method.addStatement(
                    "$N.header($S, $L)",
                    call,
                    name,
                    values.size() == 1
                        ? values.get(0)
                        : CodeBlock.of("$T.of($L)", List.class, CodeBlock.join(values, ", "))));
    for (Argument argument : endpoint.arguments()) {
      if (argument.role() != Role.PATH && argument.role() != Role.TARGET) {
        method.addStatement(
            pass(
                call,
                argument,
                names.get(argument.index()),
                source.parameterTypes().get(argument.index())));
      }
    }
    ClientModel.Reply reply = endpoint.reply();
    return method
        .addStatement(
            "$L$N.$N($L)",
            source.returnType().getKind() == TypeKind.VOID ? "" : "return ",
            call,
            reply.verb() + (reply.async() ? "Async" : ""),
            reply.verb().equals(ClientModel.Reply.UNIT)
                ? CodeBlock.of("$T.INSTANCE", reply.body())
                : constants.of(reply.body()))
        .build();
  }

  private static List<Argument> with(Role role, Endpoint endpoint) {
    return endpoint.arguments().stream().filter(argument -> argument.role() == role).toList();
  }

  /** Returns the rest of the statement that makes the call. */
  private CodeBlock destination(Endpoint endpoint, List<String> names) {
    List<Argument> whole = with(Role.TARGET, endpoint);
    List<Argument> variables = with(Role.PATH, endpoint);
    if (!whole.isEmpty()) {
      return CodeBlock.of(
          "$T.target(this.resource, $N))", PathValues.class, names.get(whole.get(0).index()));
    } else if (variables.stream().allMatch(variable -> variable.spelling().isEmpty())) {
      return CodeBlock.of("$T.parse($L))", Url.class, target(endpoint, names));
    }
    // A spelling may need the codec, which only a call has.
    return CodeBlock.of(
        "$S).params($T.ofEntries($L))",
        endpoint.route(),
        Map.class,
        Code.list(
            variables,
            variable ->
                CodeBlock.of(
                    "$T.entry($S, $L.apply($N))",
                    Map.class,
                    variable.wireName().orElseThrow(),
                    constants.spelling(variable.spelling().orElse(SpellingReader.STANDARD)),
                    names.get(variable.index()))));
  }

  private static CodeBlock target(Endpoint endpoint, List<String> names) {
    List<CodeBlock> pieces = new ArrayList<>();
    for (PathTemplate.Piece part : endpoint.path().parts()) {
      if (part.kind() == PathTemplate.Kind.LITERAL) {
        pieces.add(CodeBlock.of("$S", part.text()));
        continue;
      }
      Argument argument =
          endpoint.arguments().stream()
              .filter(
                  each ->
                      each.role() == Role.PATH && each.wireName().equals(Optional.of(part.text())))
              .findFirst()
              .orElseThrow();
      String encode = part.kind() == PathTemplate.Kind.SEGMENT ? "segment" : "segments";
      pieces.add(
          CodeBlock.of(
              "$T.$N($S, $N)", PathValues.class, encode, part.text(), names.get(argument.index())));
    }
    return pieces.isEmpty() ? CodeBlock.of("$S", "") : CodeBlock.join(pieces, "$W+ ");
  }

  private CodeBlock pass(String call, Argument argument, String parameter, TypeMirror type) {
    CodeBlock guard = CodeBlock.of("if ($N != null) ", parameter);
    if (argument.role() == Role.BODY) {
      CodeBlock body =
          CodeBlock.of("$N.body($N, $L)", call, parameter, constants.of(TypeName.get(type).box()));
      return argument.nullable() && !type.getKind().isPrimitive()
          ? guard.toBuilder().add(body).build()
          : body;
    }
    String one = argument.role().name().toLowerCase(Locale.ROOT);
    CodeBlock plain =
        argument
            .component()
            .map(component -> CodeBlock.of("$N.$N()", parameter, component))
            .orElse(CodeBlock.of("$N", parameter));
    String apply = argument.wireName().isPresent() ? "apply" : "applyToEach";
    CodeBlock value =
        argument
            .spelling()
            .map(spelling -> CodeBlock.of("$L.$N($L)", constants.spelling(spelling), apply, plain))
            .orElse(plain);
    String many =
        switch (argument.role()) {
          case QUERY -> "queries";
          case OPTIONS -> one;
          default -> one + "s";
        };
    CodeBlock statement =
        argument
            .wireName()
            .map(name -> CodeBlock.of("$N.$N($S, $L)", call, one, name, value))
            .orElse(CodeBlock.of("$N.$N($L)", call, many, value));
    return argument.component().isPresent() ? guard.toBuilder().add(statement).build() : statement;
  }
}
