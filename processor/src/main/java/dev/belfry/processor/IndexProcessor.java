package dev.belfry.processor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.auto.service.AutoService;
import dev.belfry.annotations.Events;
import dev.belfry.annotations.http.HttpResource;
import dev.belfry.processor.http.HttpProcessor;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.Processor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.tools.Diagnostic;
import javax.tools.StandardLocation;

/**
 * Lists a module's schemas and clients in a resource, so that a framework finds them with no scan.
 * Each line has a kind, the interface, its generated class, one fact and a client's own name if it
 * has one, with tabs between. Like {@link BuildOptions}, it claims nothing and must come before the
 * processors that do.
 */
@AutoService(Processor.class)
public final class IndexProcessor extends AbstractProcessor {
  private static final String FILE = "META-INF/belfry/index";

  private final Set<String> names = new TreeSet<>();

  /** Called by the compiler. */
  public IndexProcessor() {}

  @Override
  public Set<String> getSupportedAnnotationTypes() {
    return Set.of(Events.class.getName(), HttpResource.class.getName());
  }

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latestSupported();
  }

  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    for (TypeElement annotation : annotations) {
      ElementFilter.typesIn(round.getElementsAnnotatedWith(annotation))
          .forEach(type -> names.add(type.getQualifiedName().toString()));
    }
    if (round.processingOver() && !round.errorRaised() && !names.isEmpty()) {
      names.addAll(listedBefore());
      write(
          names.stream()
              .map(processingEnv.getElementUtils()::getTypeElement)
              .filter(Objects::nonNull)
              .flatMap(this::lines)
              .distinct()
              .collect(Collectors.joining()));
    }
    return false;
  }

  private Stream<String> lines(TypeElement type) {
    try {
      return Stream.concat(
          Annotated.find(type, Events.class)
              .map(events -> line("schema", type, "Emitter", events.string("value")))
              .stream(),
          Annotated.find(type, HttpResource.class)
              .map(
                  client ->
                      line(
                          "client",
                          type,
                          "Client",
                          (HttpProcessor.needsBaseUrl(processingEnv, type)
                                  ? "relative"
                                  : "absolute")
                              + (client.string("name").isEmpty()
                                  ? ""
                                  : "\t" + client.string("name"))))
              .stream());
    } catch (UnresolvedTypeException reportedElsewhere) {
      return Stream.empty();
    }
  }

  private String line(String kind, TypeElement type, String suffix, String fact) {
    return String.join(
            "\t",
            kind,
            processingEnv.getElementUtils().getBinaryName(type),
            Declarations.generatedName(type, suffix).reflectionName(),
            fact)
        + "\n";
  }

  /** A build of some files alone must keep the entries of the others. */
  private List<String> listedBefore() {
    try (InputStream in =
        processingEnv
            .getFiler()
            .getResource(StandardLocation.CLASS_OUTPUT, "", FILE)
            .openInputStream()) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .map(line -> line.split("\t", -1))
          .filter(fields -> fields.length > 1)
          .flatMap(fields -> Stream.of(fields[1], fields[1].replace('$', '.')))
          .toList();
    } catch (IOException | IllegalArgumentException none) {
      return List.of();
    }
  }

  private void write(String index) {
    try (OutputStream out =
        processingEnv
            .getFiler()
            .createResource(StandardLocation.CLASS_OUTPUT, "", FILE)
            .openOutputStream()) {
      out.write(index.getBytes(UTF_8));
    } catch (IOException e) {
      processingEnv
          .getMessager()
          .printMessage(Diagnostic.Kind.ERROR, "Cannot write " + FILE + ": " + e.getMessage());
    }
  }
}
