package dev.belfry.processor.http;

import dev.belfry.processor.Declarations;
import dev.belfry.processor.Method;
import dev.belfry.processor.Report;
import dev.belfry.processor.TypeUse;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Points out what a declaration has kept from another library, and would not do here. */
final class Leftovers {
  private static final String A_FUTURE = "Return T or CompletableFuture<T>";
  private static final String A_RESPONSE = "Return dev.belfry.http.Response<T>";

  /** Types that stand for work to be done, which no body can be read as. */
  private static final Map<String, String> NEVER =
      Map.of(
          "retrofit2\\.Call|okhttp3\\.Call",
          "Return T, Response<T> or a CompletableFuture of one",
          "reactor\\.core\\.publisher\\.Mono|(rx|io\\.reactivex(\\.rxjava3\\.core)?)\\.(Single|Maybe|Completable)|io\\.smallrye\\.mutiny\\.Uni",
          "Return CompletableFuture<T>, and wrap that",
          "org\\.reactivestreams\\.Publisher|java\\.util\\.concurrent\\.Flow\\.Publisher|(rx|io\\.reactivex(\\.rxjava3\\.core)?)\\.Observable|kotlinx\\.coroutines\\.flow\\.Flow",
          "Return CompletableFuture<List<T>>, or Flow.Publisher<T> for a stream of events",
          "java\\.util\\.concurrent\\.(Future|CompletionStage|Callable)|(io\\.vertx\\.core|scala\\.concurrent|io\\.vavr\\.concurrent)\\.Future|kotlinx\\.coroutines\\.Deferred|com\\.netflix\\.hystrix\\.HystrixCommand",
          A_FUTURE);

  /** Types that only a codec which is made for them could give. */
  private static final Map<String, String> UNLIKELY =
      Map.of(
          "org\\.springframework\\.http\\.HttpEntity|(retrofit2|okhttp3|feign|(jakarta|javax)\\.ws\\.rs\\.core)\\.Response|java\\.net\\.http\\.HttpResponse",
          A_RESPONSE,
          "okhttp3\\.ResponseBody|org\\.springframework\\.core\\.io\\.Resource|java\\.io\\.Reader",
          "Return InputStream, byte[] or String",
          "java\\.util\\.(stream\\.BaseStream|Iterator)",
          "Return List<T>, or EventStream<T> for a stream of events");

  private static final String FOREIGN_PARTS =
      "okhttp3\\.(Headers|RequestBody|MultipartBody\\.Part)|org\\.springframework\\.(http\\.HttpEntity|web\\.multipart\\.MultipartFile|core\\.io\\.Resource)|feign\\.form\\.FormData";

  private final Types types;
  private final Elements elements;
  private final Report report;

  Leftovers(ProcessingEnvironment environment, Report report) {
    this.types = environment.getTypeUtils();
    this.elements = environment.getElementUtils();
    this.report = report;
  }

  /** Checks the type that a method's body would be read as. */
  void checkResult(Method method, TypeMirror body) {
    String subject = "'" + method.name() + "' returns " + method.returnType();
    advice(NEVER, body)
        .ifPresentOrElse(
            advice ->
                report.error(
                    method.element(), subject + ", which a client cannot give. " + advice + "."),
            () ->
                advice(UNLIKELY, body)
                    .ifPresent(
                        advice ->
                            report.warning(
                                method.element(),
                                "returns",
                                subject
                                    + ", which the codec would have to read from the body, after the request was sent. "
                                    + advice
                                    + ".")));
  }

  private Optional<String> advice(Map<String, String> kinds, TypeMirror type) {
    return lineage(type)
        .flatMap(name -> kinds.keySet().stream().filter(name::matches))
        .findFirst()
        .map(kinds::get);
  }

  /** Returns the names of a type and of its supertypes, the nearest first. */
  private Stream<String> lineage(TypeMirror type) {
    return type.getKind() != TypeKind.DECLARED
        ? Stream.of()
        : Stream.concat(
            Stream.of(Declarations.element(type).getQualifiedName().toString()),
            types.directSupertypes(type).stream().flatMap(this::lineage));
  }

  void checkSignature(Method method) {
    TypeMirror unchecked = elements.getTypeElement(RuntimeException.class.getName()).asType();
    TypeMirror error = elements.getTypeElement(Error.class.getName()).asType();
    for (TypeMirror thrown : method.thrownTypes()) {
      if (!types.isAssignable(unchecked, thrown)
          && !types.isAssignable(thrown, unchecked)
          && !types.isAssignable(thrown, error)) {
        report.warning(
            method.element(),
            "throws",
            "'"
                + method.name()
                + "' never throws "
                + thrown
                + ", so a catch of it would never run. Remove it, and catch HttpException.");
      }
    }
    checkAnnotations(method.element());
    for (VariableElement parameter : method.element().getParameters()) {
      checkAnnotations(parameter);
      if (TypeUse.parts(parameter.asType()).stream()
          .flatMap(this::lineage)
          .anyMatch(name -> name.matches(FOREIGN_PARTS))) {
        report.warning(
            parameter,
            "foreign",
            "'"
                + parameter
                + "' is another library's type, and would not be sent as that library sends it. Pass Belfry's Content or Headers.");
      }
    }
  }

  private void checkAnnotations(Element element) {
    for (AnnotationMirror annotation : element.getAnnotationMirrors()) {
      String name = annotation.getAnnotationType().toString();
      if (name.startsWith("retrofit2.http.") || name.startsWith("feign.")) {
        report.warning(
            element,
            "foreign",
            "@" + name + " has no effect here. Use Belfry's own annotation, or remove it.");
      }
    }
  }
}
