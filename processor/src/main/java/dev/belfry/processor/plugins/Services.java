package dev.belfry.processor.plugins;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.annotations.Plugin;
import dev.belfry.http.syntax.Charsets;
import dev.belfry.plugins.PluginDescriptor;
import dev.belfry.processor.Annotated;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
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

/**
 * Makes the generated descriptors known to {@code ServiceLoader}, on the class path and in a
 * module.
 */
final class Services {
  private static final String SERVICE = PluginDescriptor.class.getName();
  private static final String FILE = "META-INF/services/" + SERVICE;

  /**
   * Gives each generated descriptor's plugin, so that a later build can tell when that has gone.
   */
  private static final String ORIGINS = "META-INF/belfry/plugins";

  private final ProcessingEnvironment environment;
  private final Elements elements;
  private final Map<String, String> plugins;

  /** Takes the name of each plugin's class, by that of its descriptor. */
  Services(ProcessingEnvironment environment, Map<String, String> plugins) {
    this.environment = environment;
    this.elements = environment.getElementUtils();
    this.plugins = plugins;
  }

  void register() {
    plugins.forEach(
        (descriptor, plugin) -> checkProvided(descriptor, elements.getTypeElement(plugin)));
    Map<String, String> origins = new TreeMap<>();
    read(ORIGINS)
        .map(line -> line.split(" ", 2))
        .filter(pair -> pair.length == 2)
        .forEach(pair -> origins.put(pair[0], pair[1]));
    origins.putAll(plugins);
    Set<String> entries = new TreeSet<>(plugins.keySet());
    // An earlier, fuller build's entries stay, and so do those that were written by hand.
    read(FILE)
        .filter(name -> exists(name) && (!origins.containsKey(name) || isPlugin(origins.get(name))))
        .forEach(entries::add);
    write(FILE, entries.stream());
    write(
        ORIGINS,
        entries.stream().filter(origins::containsKey).map(name -> name + " " + origins.get(name)));
  }

  private boolean exists(String name) {
    return elements.getTypeElement(name) != null
        || elements.getTypeElement(name.replace('$', '.')) != null;
  }

  private boolean isPlugin(String name) {
    TypeElement type = elements.getTypeElement(name);
    return type != null && Annotated.find(type, Plugin.class).isPresent();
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
        plugins.values().stream().map(elements::getTypeElement).toArray(Element[]::new);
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

  private void checkProvided(String descriptor, TypeElement plugin) {
    ModuleElement module = elements.getModuleOf(plugin);
    if (module == null || module.isUnnamed()) {
      return;
    }
    List<String> provided =
        ElementFilter.providesIn(module.getDirectives()).stream()
            .filter(provides -> provides.getService().getQualifiedName().contentEquals(SERVICE))
            .flatMap(provides -> provides.getImplementations().stream())
            .map(implementation -> implementation.getQualifiedName().toString())
            .toList();
    if (!provided.contains(descriptor)) {
      Set<String> all = new TreeSet<>(provided);
      all.addAll(plugins.keySet());
      environment
          .getMessager()
          .printMessage(
              Diagnostic.Kind.ERROR,
              "A host could not discover "
                  + plugin.getSimpleName()
                  + ", because a named module offers only what it provides. Put this line in module-info.java: provides "
                  + SERVICE
                  + " with "
                  + String.join(", ", all)
                  + ";",
              plugin);
    }
  }
}
