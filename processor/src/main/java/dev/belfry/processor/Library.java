package dev.belfry.processor;

import java.util.Locale;
import java.util.Optional;
import javax.lang.model.element.ModuleElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;

/** A jar that generated code runs on. */
public enum Library {
  EVENTS("Bus"),
  HTTP("Resource"),
  PLUGINS("Extension");

  private final String knownClass;

  Library(String knownClass) {
    this.knownClass = knownClass;
  }

  /** Says what to add, unless code beside a type can use the jar. */
  Optional<String> advice(TypeElement user, Elements elements) {
    String part = name().toLowerCase(Locale.ROOT);
    TypeElement known = elements.getTypeElement("dev.belfry." + part + "." + knownClass);
    ModuleElement module = elements.getModuleOf(user);
    boolean named = module != null && !module.isUnnamed();
    if (known != null
        && (!named || elements.getTypeElement(module, known.getQualifiedName()) != null)) {
      return Optional.empty();
    }
    return Optional.of(
        "Add the dependency dev.belfry:belfry-"
            + part
            + (named ? ", and 'requires dev.belfry." + part + ";' to module-info.java." : "."));
  }
}
