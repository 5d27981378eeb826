package dev.belfry.processor.plugins;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.http.syntax.Charsets;
import dev.belfry.plugins.PluginDescriptor;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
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
    Set<String> entries = new TreeSet<>(plugins.keySet());
    entries.addAll(existing());
    Element[] origins =
        plugins.values().stream().map(elements::getTypeElement).toArray(Element[]::new);
    try (OutputStream out =
        environment
            .getFiler()
            .createResource(StandardLocation.CLASS_OUTPUT, "", FILE, origins)
            .openOutputStream()) {
      out.write((String.join("\n", entries) + "\n").getBytes(UTF_8));
    } catch (IOException e) {
      environment
          .getMessager()
          .printMessage(
              Diagnostic.Kind.ERROR, "Cannot write " + FILE + ": " + e.getMessage(), origins[0]);
    }
  }

  /** Returns the entries that an earlier, fuller build left and whose classes are still there. */
  private List<String> existing() {
    try (InputStream in =
        environment
            .getFiler()
            .getResource(StandardLocation.CLASS_OUTPUT, "", FILE)
            .openInputStream()) {
      return Charsets.text(in.readAllBytes(), null)
          .lines()
          .map(line -> line.replaceFirst("#.*", "").strip())
          .filter(
              name ->
                  !name.isEmpty()
                      && (elements.getTypeElement(name) != null
                          || elements.getTypeElement(name.replace('$', '.')) != null))
          .toList();
    } catch (IOException | IllegalArgumentException none) {
      return List.of();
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
