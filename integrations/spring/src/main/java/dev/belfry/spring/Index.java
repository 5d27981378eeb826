package dev.belfry.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.core.io.UrlResource;

/** The schemas and clients that the processor has listed, in every jar. */
final class Index {
  static final String FILE = "META-INF/belfry/index";

  /**
   * An interface and its generated class.
   *
   * @param fact a schema's prefix, or whether a client's paths are relative
   * @param name a client's own name, or an empty string
   */
  record Entry(Class<?> declared, Class<?> generated, String fact, String name) {
    /** Calls the generated factory, which is package-private if the interface is. */
    <A> Object make(Class<A> type, A argument) {
      return Generated.call(generated, "of", List.of(type), argument);
    }
  }

  final List<Entry> schemas = new ArrayList<>();
  final List<Entry> clients = new ArrayList<>();

  Index(ClassLoader loader) {
    Set<String> lines = new LinkedHashSet<>();
    try {
      for (URL file : Collections.list(loader.getResources(FILE))) {
        lines.addAll(new UrlResource(file).getContentAsString(UTF_8).lines().toList());
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Belfry's index cannot be read.", e);
    }
    lines.stream()
        .map(line -> line.split("\t", -1))
        .filter(fields -> fields.length >= 4)
        .forEach(fields -> add(fields, loader));
  }

  private void add(String[] fields, ClassLoader loader) {
    try {
      Entry entry =
          new Entry(
              Class.forName(fields[1], false, loader),
              Class.forName(fields[2], false, loader),
              fields[3],
              fields.length > 4 ? fields[4] : "");
      switch (fields[0]) {
        case "schema" -> schemas.add(entry);
        case "client" -> clients.add(entry);
        default -> {} // From a later processor.
      }
    } catch (ClassNotFoundException | NoClassDefFoundError gone) {
      // Left by a build of some files alone. Whoever asks for its bean is told that there is none.
    }
  }

  /** Finds the schema that a property names, by its prefix or its interface. */
  Entry schema(String name, String property) {
    List<Entry> found =
        schemas.stream()
            .filter(
                schema ->
                    Stream.of(
                            schema.fact,
                            schema.declared.getSimpleName(),
                            schema.declared.getCanonicalName())
                        .anyMatch(name::equals))
            .toList();
    if (found.size() != 1) {
      throw new IllegalStateException(
          property
              + " names '"
              + name
              + "', which "
              + (found.isEmpty() ? "is no schema" : "fits several schemas")
              + ". Use one of: "
              + (found.isEmpty() ? schemas : found)
                  .stream()
                      .map(schema -> schema.declared.getCanonicalName())
                      .collect(Collectors.joining(", ")));
    }
    return found.get(0);
  }
}
