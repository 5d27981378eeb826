package dev.belfry.processor.http;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import dev.belfry.annotations.http.Anonymous;
import dev.belfry.annotations.http.Base;
import dev.belfry.annotations.http.CacheMode;
import dev.belfry.annotations.http.Cached;
import dev.belfry.annotations.http.Idempotent;
import dev.belfry.annotations.http.Protect;
import dev.belfry.annotations.http.Protection;
import dev.belfry.annotations.http.Skip;
import dev.belfry.annotations.http.Streamed;
import dev.belfry.annotations.http.Timeout;
import dev.belfry.http.Interceptor;
import dev.belfry.processor.Annotated;
import dev.belfry.processor.Code;
import dev.belfry.processor.Report;
import dev.belfry.processor.TypeUse;
import dev.belfry.support.Require;
import java.lang.annotation.Annotation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;

/** Reads the annotations that stand for {@code CallOptions}. */
final class OptionsReader {
  static final List<Class<? extends Annotation>> ANNOTATIONS =
      List.of(
          Timeout.class,
          Skip.class,
          Anonymous.class,
          Base.class,
          Idempotent.class,
          Cached.class,
          Protect.class,
          Streamed.class);

  private final ProcessingEnvironment environment;
  private final Report report;
  private final TypeUse typeUse;
  private final List<CodeBlock> calls = new ArrayList<>();

  OptionsReader(ProcessingEnvironment environment, Report report, TypeUse typeUse) {
    this.environment = environment;
    this.report = report;
    this.typeUse = typeUse;
  }

  /** Returns the calls for each scope in turn, so that the narrowest wins. */
  List<CodeBlock> read(List<Element> scopes) {
    for (Element scope : scopes) {
      Annotated.find(scope, Timeout.class).ifPresent(this::timeout);
      Annotated.find(scope, Skip.class).ifPresent(this::skip);
      Annotated.find(scope, Anonymous.class)
          .ifPresent(found -> calls.add(CodeBlock.of(".anonymous()")));
      Annotated.find(scope, Idempotent.class)
          .ifPresent(found -> calls.add(CodeBlock.of(".idempotent()")));
      Annotated.find(scope, Streamed.class).ifPresent(this::streamed);
      Annotated.find(scope, Base.class).ifPresent(this::base);
      Annotated.find(scope, Cached.class)
          .ifPresent(
              found ->
                  constants(
                      "cache",
                      CacheMode.class,
                      List.of(found.value("value", VariableElement.class))));
      Annotated.find(scope, Protect.class)
          .ifPresent(
              found ->
                  constants(
                      "protect", Protection.class, found.values("value", VariableElement.class)));
    }
    return List.copyOf(calls);
  }

  private void streamed(Annotated streamed) {
    String until = streamed.string("until");
    if (!until.isEmpty()) {
      report
          .parse(streamed, () -> Require.text(until, "data that ends the stream"))
          .ifPresent(data -> calls.add(CodeBlock.of(".until($S)", data)));
    }
    List<CodeBlock> failures =
        streamed.strings("failOn").stream()
            .flatMap(
                name -> report.parse(streamed, () -> Require.text(name, "event's name")).stream())
            .map(name -> CodeBlock.of("$S", name))
            .toList();
    if (!failures.isEmpty()) {
      calls.add(CodeBlock.of(".failOn($L)", CodeBlock.join(failures, ", ")));
    }
    if (streamed.value("reconnect", Boolean.class)) {
      calls.add(CodeBlock.of(".reconnect()"));
    }
    report
        .parse(
            streamed,
            () ->
                Require.positive(
                    streamed.value("maxEventSize", Number.class).intValue(),
                    "largest size of an event"))
        .ifPresent(size -> calls.add(CodeBlock.of(".maxEventSize($L)", Integer.toString(size))));
  }

  private void base(Annotated base) {
    report
        .parse(base, () -> Require.text(base.string("value"), "base's name"))
        .ifPresent(name -> calls.add(CodeBlock.of(".base($S)", name)));
  }

  private void constants(String option, Class<?> type, List<VariableElement> constants) {
    calls.add(
        CodeBlock.of(
            ".$N($L)",
            option,
            Code.list(
                constants, constant -> CodeBlock.of("$T.$N", type, constant.getSimpleName()))));
  }

  private void timeout(Annotated timeout) {
    long millis = timeout.value("millis", Number.class).longValue();
    if (millis < 1) {
      report.error(
          timeout, "A timeout of " + millis + " ms leaves a call no time. Make it at least 1.");
    }
    calls.add(CodeBlock.of(".timeout($T.ofMillis($LL))", Duration.class, Long.toString(millis)));
  }

  private void skip(Annotated skip) {
    TypeMirror interceptor =
        environment.getElementUtils().getTypeElement(Interceptor.class.getName()).asType();
    for (TypeMirror skipped : skip.values("value", TypeMirror.class)) {
      typeUse.check(skipped, skip.element());
      if (!environment.getTypeUtils().isAssignable(skipped, interceptor)) {
        report.error(skip, skipped + " is not an interceptor. Name a class such as Retry.");
      }
      calls.add(CodeBlock.of(".skip($T.class)", Code.erasure(TypeName.get(skipped))));
    }
  }
}
