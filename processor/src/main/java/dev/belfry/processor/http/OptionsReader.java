package dev.belfry.processor.http;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import dev.belfry.annotations.http.Anonymous;
import dev.belfry.annotations.http.Skip;
import dev.belfry.annotations.http.Timeout;
import dev.belfry.http.Interceptor;
import dev.belfry.processor.Annotated;
import dev.belfry.processor.Code;
import dev.belfry.processor.Report;
import dev.belfry.processor.TypeUse;
import java.lang.annotation.Annotation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.type.TypeMirror;

/** Reads the annotations that stand for {@code CallOptions}. */
final class OptionsReader {
  static final List<Class<? extends Annotation>> ANNOTATIONS =
      List.of(Timeout.class, Skip.class, Anonymous.class);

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
    }
    return List.copyOf(calls);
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
