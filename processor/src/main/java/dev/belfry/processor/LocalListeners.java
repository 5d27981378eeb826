package dev.belfry.processor;

import com.sun.source.tree.MethodTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import dev.belfry.annotations.On;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.NestingKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.tools.Diagnostic;
import org.jspecify.annotations.Nullable;

/**
 * Reports {@code @On} in anonymous and local classes. No processor is shown those, so this looks at
 * each class once javac has analysed it.
 */
final class LocalListeners extends TreePathScanner<@Nullable Void, @Nullable Void>
    implements TaskListener {
  private final Trees trees;
  private final Elements elements;

  private LocalListeners(JavacTask task) {
    trees = Trees.instance(task);
    elements = task.getElements();
  }

  /**
   * Starts to look.
   *
   * @throws IllegalArgumentException if the compiler is not javac
   */
  static void watch(ProcessingEnvironment environment) {
    JavacTask task = JavacTask.instance(environment);
    task.addTaskListener(new LocalListeners(task));
  }

  @Override
  public void finished(TaskEvent event) {
    if (event.getKind() == TaskEvent.Kind.ANALYZE && event.getTypeElement() != null) {
      TreePath path = trees.getPath(event.getTypeElement());
      if (path != null) {
        scan(path, null);
      }
    }
  }

  @Override
  public @Nullable Void visitMethod(MethodTree tree, @Nullable Void none) {
    if (!tree.getModifiers().getAnnotations().isEmpty()
        && trees.getElement(getCurrentPath()) instanceof ExecutableElement method
        && isLocal(Declarations.owner(method))) {
      Annotated.find(method, On.class)
          .filter(on -> !repeats(on, method, Declarations.owner(method)))
          .ifPresent(
              on ->
                  trees.printMessage(
                      Diagnostic.Kind.ERROR,
                      "This @On would be ignored, because nothing can be generated for an anonymous or local class."
                          + " Make the class a member class or a top-level one.",
                      tree,
                      getCurrentPath().getCompilationUnit()));
    }
    return super.visitMethod(tree, null);
  }

  private static boolean isLocal(TypeElement type) {
    return Declarations.withEnclosing(type)
        .map(each -> ((TypeElement) each).getNestingKind())
        .anyMatch(kind -> kind == NestingKind.LOCAL || kind == NestingKind.ANONYMOUS);
  }

  /**
   * Tells whether it says just what a method that it overrides says, and so is called after all.
   */
  private boolean repeats(Annotated on, ExecutableElement method, TypeElement below) {
    return Stream.concat(Stream.of(below.getSuperclass()), below.getInterfaces().stream())
        .filter(parent -> parent.getKind() == TypeKind.DECLARED)
        .map(Declarations::element)
        .anyMatch(
            parent ->
                repeats(on, method, parent)
                    || ElementFilter.methodsIn(parent.getEnclosedElements()).stream()
                        .filter(
                            other -> elements.overrides(method, other, Declarations.owner(method)))
                        .flatMap(other -> Annotated.find(other, On.class).stream())
                        .anyMatch(other -> values(other).equals(values(on))));
  }

  private Set<String> values(Annotated on) {
    return elements.getElementValuesWithDefaults(on.mirror()).entrySet().stream()
        .map(value -> value.getKey().getSimpleName() + "=" + value.getValue().getValue())
        .collect(Collectors.toSet());
  }
}
