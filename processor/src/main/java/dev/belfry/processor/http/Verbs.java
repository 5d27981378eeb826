package dev.belfry.processor.http;

import dev.belfry.annotations.http.Delete;
import dev.belfry.annotations.http.Get;
import dev.belfry.annotations.http.Head;
import dev.belfry.annotations.http.Options;
import dev.belfry.annotations.http.Patch;
import dev.belfry.annotations.http.Post;
import dev.belfry.annotations.http.Put;
import dev.belfry.annotations.http.Trace;
import dev.belfry.annotations.http.Verb;
import dev.belfry.http.syntax.HeaderSyntax;
import dev.belfry.processor.Annotated;
import dev.belfry.processor.Declarations;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Locale;
import javax.lang.model.element.Element;

/** Reads the annotations that make a method a request. */
final class Verbs {
  static final List<Class<? extends Annotation>> ALL =
      List.of(
          Get.class,
          Post.class,
          Put.class,
          Patch.class,
          Delete.class,
          Head.class,
          Options.class,
          Trace.class,
          Verb.class);

  private Verbs() {}

  static List<Annotated> of(Element method) {
    return ALL.stream().flatMap(verb -> Annotated.find(method, verb).stream()).toList();
  }

  static boolean isCustom(Annotated verb) {
    return Declarations.is(verb.mirror().getAnnotationType(), Verb.class);
  }

  /** Throws {@link IllegalArgumentException} for a word that cannot be sent. */
  static String method(Annotated verb) {
    return isCustom(verb)
        ? HeaderSyntax.method(verb.string("method"))
        : verb.name().substring(1).toUpperCase(Locale.ROOT);
  }

  static String path(Annotated verb) {
    return verb.string(isCustom(verb) ? "path" : "value");
  }
}
