package dev.belfry.processor.http;

import com.google.auto.service.AutoService;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.annotations.http.WireFormat;
import dev.belfry.annotations.http.WithHeaders;
import dev.belfry.http.Url;
import dev.belfry.http.syntax.PathTemplate;
import dev.belfry.processor.Annotated;
import dev.belfry.processor.Declarations;
import dev.belfry.processor.GeneratingProcessor;
import dev.belfry.processor.Library;
import dev.belfry.processor.Output;
import dev.belfry.processor.Report;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.annotation.processing.Processor;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;

/** Generates a client for each {@code @HttpResource} interface. */
@AutoService(Processor.class)
public final class HttpProcessor extends GeneratingProcessor {
  /** Called by the compiler. */
  public HttpProcessor() {
    super(HttpResource.class, Library.HTTP);
  }

  @Override
  protected List<Class<? extends Annotation>> qualifiers() {
    return Stream.of(
            Verbs.ALL,
            ParameterReader.ROLES,
            OptionsReader.ANNOTATIONS,
            List.of(WithHeaders.class, WireFormat.class))
        .<Class<? extends Annotation>>flatMap(List::stream)
        .toList();
  }

  /** Tells whether a client has a method whose path is not an absolute URL. */
  public static boolean needsBaseUrl(ProcessingEnvironment environment, TypeElement type) {
    String prefix = Annotated.find(type, HttpResource.class).orElseThrow().string("value");
    return !PathTemplate.isAbsolute(prefix)
        && environment.getElementUtils().getAllMembers(type).stream()
            .anyMatch(HttpProcessor::needsBaseUrl);
  }

  private static boolean needsBaseUrl(Element member) {
    boolean takesAUrl =
        member instanceof ExecutableElement method
            && method.getParameters().stream()
                .anyMatch(parameter -> Declarations.is(parameter.asType(), Url.class));
    return Verbs.of(member).stream()
        .map(Verbs::path)
        .anyMatch(path -> !PathTemplate.isAbsolute(path) && !(path.isEmpty() && takesAUrl));
  }

  @Override
  protected void generate(TypeElement type, Report report, Output output) {
    new ClientReader(processingEnv, type, report)
        .read()
        .map(ClientWriter::write)
        .ifPresent(output::add);
  }
}
