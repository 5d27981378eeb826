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
import dev.belfry.spi.http.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A client's constants: one for each type that reaches the codec, and one for each spelling. */
final class TypeConstants {
  /** A class's initializer is limited to 64 KB, so further constants go into nested classes. */
  private static final int PER_CLASS = 200;

  private final ClassName client;
  private final NameAllocator names;
  private final Map<String, CodeBlock> references = new HashMap<>();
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
    String words =
        type.toString()
            .replaceAll("[^\\s<>,.]+\\.", "")
            .replace("[]", " array")
            .replaceAll("[^\\p{L}\\p{N}]+", "_");
    return constant(
        Code.generic(DataType.class, type),
        (Code.constant(words) + "_TYPE").replace("__", "_"),
        Code.dataType(type));
  }

  // private static final Spelling SPELLING_1 = Spelling.of(EnumText.CODEC, ",", false, false);
  CodeBlock spelling(CodeBlock value) {
    return constant(TypeName.get(Spelling.class), "SPELLING_" + (references.size() + 1), value);
  }

  private CodeBlock constant(TypeName type, String name, CodeBlock value) {
    String key = type + " " + value;
    CodeBlock known = references.get(key);
    if (known != null) {
      return known;
    }
    FieldSpec field =
        FieldSpec.builder(type, names.newName(name), PRIVATE, STATIC, FINAL)
            .initializer(value)
            .build();
    if (!references.isEmpty() && references.size() % PER_CLASS == 0) {
      holder = client.nestedClass(names.newName("DataTypes" + references.size() / PER_CLASS));
    }
    (holder == null ? own : nested.computeIfAbsent(holder, first -> new ArrayList<>())).add(field);
    CodeBlock reference =
        holder == null ? CodeBlock.of("$N", field) : CodeBlock.of("$T.$N", holder, field);
    references.put(key, reference);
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
