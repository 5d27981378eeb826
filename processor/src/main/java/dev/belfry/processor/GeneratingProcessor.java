package dev.belfry.processor;

import java.lang.annotation.Annotation;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.tools.Diagnostic;

/** Runs a reader and a writer over each annotated type, once every type that it needs exists. */
public abstract class GeneratingProcessor extends AbstractProcessor {
  private final Class<? extends Annotation> annotation;
  private final Library library;

  /** Top-level types that are being compiled, and so have lines to report on. */
  private final Set<String> sources = new HashSet<>();

  /** By name, since a compiler may replace its elements between rounds. */
  private final Map<String, UnresolvedTypeException> deferred = new LinkedHashMap<>();

  /** Types whose mistakes Lombok may yet mend, by adding a constructor or a {@code toString}. */
  private final Set<String> secondLook = new LinkedHashSet<>();

  private boolean firstRound = true;
  private boolean compilesAModule;

  /** Makes a processor for the types that have this annotation, or a method that has it. */
  protected GeneratingProcessor(Class<? extends Annotation> annotation, Library library) {
    this.annotation = annotation;
    this.library = library;
  }

  /**
   * Reads a type and adds what it generates to {@code output}, which is dropped if there is a
   * mistake in {@code report}.
   *
   * @throws UnresolvedTypeException to be called again in the next round
   */
  protected abstract void generate(TypeElement type, Report report, Output output);

  /**
   * Tells whether a {@code module-info.java} is being compiled, which it is not with a module's
   * tests.
   */
  protected final boolean compilesAModule() {
    return compilesAModule;
  }

  /** Runs after the last round. */
  protected void finish() {}

  @Override
  public final Set<String> getSupportedAnnotationTypes() {

    Set<String> claimed = new TreeSet<>(Set.of(annotation.getName()));
    qualifiers().forEach(qualifier -> claimed.add(qualifier.getName()));
    return claimed;
  }

  /** Returns the other annotations that this processor reads. */
  protected List<Class<? extends Annotation>> qualifiers() {
    return List.of();
  }

  @Override
  public final SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latestSupported();
  }

  @Override
  @SuppressWarnings(
      "DoNotClaimAnnotations") // Unclaimed, they fail a build under -Xlint:all -Werror.
  public final boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    List<String> again = List.copyOf(secondLook);
    secondLook.clear();
    again.forEach(name -> process(find(name)));
    if (round.processingOver()) {
      if (!round.errorRaised()) {
        deferred.forEach(this::reportUnresolved);
      }
      finish();
      return true;
    }
    compilesAModule |= !ElementFilter.modulesIn(round.getRootElements()).isEmpty();
    ElementFilter.typesIn(round.getRootElements())
        .forEach(type -> sources.add(type.getQualifiedName().toString()));
    Set<TypeElement> types = new LinkedHashSet<>();
    deferred.keySet().forEach(name -> types.add(find(name)));
    deferred.clear();
    for (Element element : round.getElementsAnnotatedWith(annotation)) {
      types.add(
          (TypeElement) (element instanceof TypeElement ? element : element.getEnclosingElement()));
    }
    types.forEach(this::process);
    firstRound = false;
    return true;
  }

  private void process(TypeElement type) {
    Report report = new Report(type, new Sources(processingEnv, sources));
    Output output = new Output(processingEnv, type, getClass().getName());
    if (isInCompactSource(type)) {
      Element marked =
          Stream.concat(Stream.of(type), type.getEnclosedElements().stream())
              .filter(each -> Annotated.find(each, annotation).isPresent())
              .findFirst()
              .orElse(type);
      report.error(
          marked,
          "Generated code cannot name what a compact source file declares. Move this @"
              + annotation.getSimpleName()
              + " into a file with a class or interface of its own.");
      report.print(processingEnv.getMessager());
      return;
    }
    Optional<String> missing = library.advice(type, processingEnv.getElementUtils());
    if (missing.isPresent()) {
      report.error(
          type,
          "@" + annotation.getSimpleName() + " needs a jar that is missing. " + missing.get());
      report.print(processingEnv.getMessager());
      return;
    }
    try {
      generate(type, report, output);
    } catch (UnresolvedTypeException e) {
      deferred.put(type.getQualifiedName().toString(), e);
      return;
    }
    if (report.isClean()) {
      output.write(report);
    } else if (firstRound
        && processingEnv.getElementUtils().getTypeElement("lombok.Data") != null) {
      secondLook.add(type.getQualifiedName().toString());
      return;
    }
    report.print(processingEnv.getMessager());
  }

  /**
   * The class that such a file implies is in the unnamed package, and cannot be found by its name.
   */
  private boolean isInCompactSource(TypeElement type) {
    Elements elements = processingEnv.getElementUtils();
    return elements.getPackageOf(type).isUnnamed()
        && elements.getTypeElement(Declarations.topLevel(type).getQualifiedName()) == null;
  }

  private void reportUnresolved(String name, UnresolvedTypeException unresolved) {
    TypeElement type = find(name);
    // The compiler has its own error for a name in source, on the very line; a second is noise.
    boolean compilerReportsIt = sources.contains(unresolved.user());
    processingEnv
        .getMessager()
        .printMessage(
            compilerReportsIt ? Diagnostic.Kind.NOTE : Diagnostic.Kind.ERROR,
            "Nothing was generated for "
                + type.getSimpleName()
                + ", because "
                + unresolved.getMessage()
                + " was not found. Check the import, the class path, and any processor that should generate it.",
            type);
  }

  private TypeElement find(String name) {
    return Objects.requireNonNull(processingEnv.getElementUtils().getTypeElement(name), name);
  }
}
