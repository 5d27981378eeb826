package dev.belfry.processor.http;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.belfry.codec.DataType;
import dev.belfry.processor.Code;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The constants through which a client's types reach the codec, one for each distinct type. */
final class TypeConstants {
  /** A class's initializer is limited to 64 KB, so further constants go into nested classes. */
  private static final int PER_CLASS = 200;

  private final ClassName client;
  private final NameAllocator names;
  private final Map<TypeName, CodeBlock> references = new HashMap<>();
  private final List<FieldSpec> own = new ArrayList<>();
  private final Map<ClassName, List<FieldSpec>> nested = new LinkedHashMap<>();
  private @Nullable ClassName holder;

  TypeConstants(ClassName client, Set<String> taken) {
    this.client = client;
    this.names = Code.avoiding(taken);
  }

  // private static final DataType<List<Issue>> LIST_ISSUE_TYPE = DataType.generic(List.class,
  // DataType.of(Issue.class));
  CodeBlock of(TypeName type) {
    CodeBlock known = references.get(type);
    if (known != null) {
      return known;
    }
    String words =
        type.toString()
            .replaceAll("[^\\s<>,.]+\\.", "")
            .replace("[]", " array")
            .replaceAll("[^\\p{L}\\p{N}]+", "_");
    FieldSpec field =
        FieldSpec.builder(
                Code.generic(DataType.class, type),
                names.newName((Code.constant(words) + "_TYPE").replace("__", "_")),
                PRIVATE,
                STATIC,
                FINAL)
            .initializer(Code.dataType(type))
            .build();
    if (!references.isEmpty() && references.size() % PER_CLASS == 0) {
      holder = client.nestedClass(names.newName("DataTypes" + references.size() / PER_CLASS));
    }
    (holder == null ? own : nested.computeIfAbsent(holder, key -> new ArrayList<>())).add(field);
    CodeBlock reference =
        holder == null ? CodeBlock.of("$N", field) : CodeBlock.of("$T.$N", holder, field);
    references.put(type, reference);
    return reference;
  }

  void addTo(TypeSpec.Builder type) {
    type.addFields(own);
    nested.forEach(
        (name, fields) ->
            type.addType(
                TypeSpec.classBuilder(name)
                    .addModifiers(PRIVATE, STATIC, FINAL)
                    .addFields(fields)
                    .build()));
  }
}
