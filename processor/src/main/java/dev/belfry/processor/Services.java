package dev.belfry.processor;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.http.syntax.Charsets;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ModuleElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.tools.Diagnostic;
import javax.tools.StandardLocation;

/** Makes generated classes known to {@code ServiceLoader}, on the class path and in a module. */
public final class Services {
  private final ProcessingEnvironment environment;
  private final Elements elements;
  private final String service;

  /** The name of the type that each provider was generated for, by the provider's. */
  private final Map<String, String> generated;

  /** Takes the name of a service, and the origin of each provider that this build has generated. */
  public Services(
      ProcessingEnvironment environment, String service, Map<String, String> generated) {
    this.environment = environment;
    this.elements = environment.getElementUtils();
    this.service = service;
    this.generated = generated;
  }

  /**
   * Writes the service's file.
   *
   * @param originsFile notes each provider's origin, so that a later build can tell when that has
   *     gone
   * @param stillServed tells whether an earlier build's origin still gets a provider
   */
  public void register(String originsFile, Predicate<TypeElement> stillServed) {
    String file = "META-INF/services/" + service;
    Map<String, String> origins = new TreeMap<>();
    read(originsFile)
        .map(line -> line.split(" ", 2))
        .filter(pair -> pair.length == 2)
        .forEach(pair -> origins.put(pair[0], pair[1]));
    origins.putAll(generated);
    Set<String> entries = new TreeSet<>(generated.keySet());
    // An earlier, fuller build's entries stay, and so do those that were written by hand.
    read(file)
        .filter(name -> !generated.containsKey(name) && exists(name))
        .filter(
            name ->
                !origins.containsKey(name)
                    || Optional.ofNullable(elements.getTypeElement(origins.get(name)))
                        .filter(stillServed)
                        .isPresent())
        .forEach(entries::add);
    write(file, entries.stream());
    write(
        originsFile,
        entries.stream().filter(origins::containsKey).map(name -> name + " " + origins.get(name)));
  }

  private boolean exists(String name) {
    return elements.getTypeElement(name) != null
        || elements.getTypeElement(name.replace('$', '.')) != null;
  }

  private Stream<String> read(String file) {
    try (InputStream in =
        environment
            .getFiler()
            .getResource(StandardLocation.CLASS_OUTPUT, "", file)
            .openInputStream()) {
      return Charsets.text(in.readAllBytes(), null)
          .lines()
          .map(line -> line.replaceFirst("#.*", "").strip())
          .filter(line -> !line.isEmpty());
    } catch (IOException | IllegalArgumentException none) {
      return Stream.empty();
    }
  }

  private void write(String file, Stream<String> lines) {
    Element[] sources =
        generated.values().stream().map(elements::getTypeElement).toArray(Element[]::new);
    try (OutputStream out =
        environment
            .getFiler()
            .createResource(StandardLocation.CLASS_OUTPUT, "", file, sources)
            .openOutputStream()) {
      out.write(lines.collect(Collectors.joining("\n", "", "\n")).getBytes(UTF_8));
    } catch (IOException e) {
      environment
          .getMessager()
          .printMessage(
              Diagnostic.Kind.ERROR, "Cannot write " + file + ": " + e.getMessage(), sources[0]);
    }
  }

  /**
   * Reports each provider that its named module does not provide.
   *
   * @param optional whether a module may provide none at all
   * @param harm says what would happen to a type, given its simple name
   */
  public void checkProvided(boolean optional, UnaryOperator<String> harm) {
    generated.forEach(
        (provider, name) -> {
          TypeElement origin = elements.getTypeElement(name);
          ModuleElement module = elements.getModuleOf(origin);
          if (module == null || module.isUnnamed()) {
            return;
          }
          Set<String> all = providedBy(module);
          if (!all.contains(provider) && !(optional && all.isEmpty())) {
            all.addAll(generated.keySet());
            environment
                .getMessager()
                .printMessage(
                    Diagnostic.Kind.ERROR,
                    harm.apply(origin.getSimpleName().toString())
                        + ", because a named module offers only what it provides. Put this line in module-info.java: provides "
                        + service
                        + " with "
                        + String.join(", ", all)
                        + ";",
                    origin);
          }
        });
  }

  private Set<String> providedBy(ModuleElement module) {
    return ElementFilter.providesIn(module.getDirectives()).stream()
        .filter(provides -> provides.getService().getQualifiedName().contentEquals(service))
        .flatMap(provides -> provides.getImplementations().stream())
        .map(implementation -> implementation.getQualifiedName().toString())
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
