package dev.belfry.processor;

import java.util.List;
import javax.lang.model.element.ModuleElement;
import javax.lang.model.element.PackageElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;

/** What the module declarations allow. Flags such as {@code --add-reads} are not seen. */
final class Modules {
  private Modules() {}

  /** Tells whether code in one package can use the public types of another. */
  static boolean canUse(Elements elements, PackageElement user, PackageElement used) {
    ModuleElement from = elements.getModuleOf(user);
    ModuleElement to = elements.getModuleOf(used);
    if (from == null || to == null || from.equals(to)) {
      return true;
    }
    return (from.isUnnamed() || reads(elements, from, to, true))
        && (elements.isAutomaticModule(to) || exports(to, used, from));
  }

  /** An automatic module requires every other, in a circle, so the search ends at one. */
  private static boolean reads(
      Elements elements, ModuleElement from, ModuleElement to, boolean first) {
    return ElementFilter.requiresIn(from.getDirectives()).stream()
        .filter(requires -> first || requires.isTransitive())
        .map(ModuleElement.RequiresDirective::getDependency)
        .anyMatch(
            next ->
                next.equals(to)
                    || (!elements.isAutomaticModule(next) && reads(elements, next, to, false)));
  }

  private static boolean exports(ModuleElement owner, PackageElement used, ModuleElement user) {
    return ElementFilter.exportsIn(owner.getDirectives()).stream()
        .filter(exports -> exports.getPackage().equals(used))
        .anyMatch(
            exports -> {
              List<? extends ModuleElement> targets = exports.getTargetModules();
              return targets == null || targets.contains(user);
            });
  }
}
