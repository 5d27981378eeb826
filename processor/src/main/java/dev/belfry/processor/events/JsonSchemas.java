package dev.belfry.processor.events;

import com.palantir.javapoet.TypeName;
import dev.belfry.processor.Declarations;
import dev.belfry.processor.Docs;
import dev.belfry.processor.TypeUse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.PrimitiveType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Describes Java types in JSON Schema, as Jackson writes them by default. */
final class JsonSchemas {
  /**
   * How deep type arguments may nest, since a generic record can hold ever deeper versions of
   * itself.
   */
  static final int MAX_ARGUMENTS = 12;

  /** The JSON type, and perhaps the format, of each simple Java type. */
  private static final Map<String, String> SIMPLE =
      Stream.of(
              "boolean: Boolean",
              "integer: Byte Short BigInteger",
              "integer int32: Integer",
              "integer int64: Long",
              "number float: Float",
              "number double: Double",
              "number: BigDecimal Number",
              "string: String CharSequence Character Locale Currency LocalDateTime LocalTime OffsetTime YearMonth MonthDay"
                  + " ZoneId ZoneOffset ZonedDateTime Duration Period",
              "string date-time: Instant OffsetDateTime Date",
              "string date: LocalDate",
              "string uuid: UUID",
              "string uri-reference: URI URL")
          .map(line -> line.split(": ", 2))
          .flatMap(line -> Stream.of(line[1].split(" ", 0)).map(name -> Map.entry(name, line[0])))
          .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));

  /** The records, enums and sealed types that have been referred to. */
  final Json named = new Json();

  private final Map<String, String> keys = new HashMap<>();
  private final Elements elements;
  private final Types types;

  JsonSchemas(ProcessingEnvironment environment) {
    elements = environment.getElementUtils();
    types = environment.getTypeUtils();
  }

  static Json object(Json properties, List<String> required) {
    return Json.type("object").put("properties", properties).put("required", required);
  }

  static Json constant(String text) {
    return Json.type("string").put("const", text);
  }

  /** Describes an event's arguments or a record's components, with their Javadoc by Java name. */
  Json object(List<JsonForms.Member> members, Map<String, String> docs) {
    Json properties = new Json();
    for (JsonForms.Member member : members) {
      Json schema = member.nullable() ? orNull(present(member.type())) : present(member.type());
      properties.put(member.name(), described(schema, docs.getOrDefault(member.javaName(), "")));
    }
    return object(
        properties,
        members.stream()
            .filter(member -> !member.isOptional())
            .map(JsonForms.Member::name)
            .toList());
  }

  private static Json described(Json schema, String description) {
    // The siblings of a reference are ignored.
    boolean wrap = !description.isEmpty() && schema.keys().contains("$ref");
    return (wrap ? new Json().put("allOf", List.of(schema)) : schema)
        .put("description", description);
  }

  private Json of(TypeMirror type) {
    return Declarations.isNullable(type) ? orNull(present(type)) : present(type);
  }

  private static Json orNull(Json schema) {
    return new Json().put("anyOf", List.of(schema, Json.type("null")));
  }

  private Json present(TypeMirror type) {
    if (type.getKind().isPrimitive()) {
      return present(types.boxedClass((PrimitiveType) type).asType());
    }
    if (type.getKind() == TypeKind.ARRAY) {
      TypeMirror component = ((ArrayType) type).getComponentType();
      return switch (component.getKind()) {
        case BYTE -> Json.type("string").put("contentEncoding", "base64");
        case CHAR -> Json.type("string");
        default -> Json.type("array").put("items", of(component));
      };
    }
    return type.getKind() == TypeKind.DECLARED ? declared((DeclaredType) type) : new Json();
  }

  private Json declared(DeclaredType type) {
    TypeElement element = Declarations.element(type);
    String simple =
        element.getQualifiedName().toString().startsWith("java.")
            ? SIMPLE.get(element.getSimpleName().toString())
            : null;
    if (simple != null) {
      String[] typeAndFormat = (simple + " ").split(" ", 3);
      return Json.type(typeAndFormat[0]).put("format", typeAndFormat[1]);
    }
    if (Declarations.is(type, Optional.class) || Declarations.isPrimitiveOptional(type)) {
      return orNull(
          Declarations.is(type, Optional.class)
              ? of(Declarations.argument(type, 0, elements))
              : Json.type("number"));
    }
    // Jackson writes a month as its number, though it is an enum.
    boolean isEnum =
        element.getKind() == ElementKind.ENUM && !Declarations.is(type, java.time.Month.class);
    boolean isTagged = JsonForms.isSealed(element) && JsonForms.marks(List.of(element)).isEmpty();
    if ((isEnum || isTagged || element.getKind() == ElementKind.RECORD)
        && TypeUse.parts(type).size() <= MAX_ARGUMENTS) {
      return Json.reference("#/components/schemas/" + define(type, element));
    }
    return JsonForms.asArray(type, types)
        .map(
            collection ->
                Json.type("array").put("items", of(Declarations.argument(collection, 0, elements))))
        .or(
            () ->
                JsonForms.asContainer(type, Map.class, types)
                    .map(
                        map ->
                            Json.type("object")
                                .put(
                                    "additionalProperties",
                                    of(Declarations.argument(map, 1, elements)))))
        .orElseGet(() -> new Json().put("x-java-type", TypeName.get(type).toString()));
  }

  private String define(DeclaredType type, TypeElement element) {
    String name = TypeName.get(type).toString();
    String known = keys.get(name);
    if (known != null) {
      return known;
    }
    String key = named.freeKey(name.replaceAll("[<>, ]+", "-").replaceFirst("-$", ""));
    keys.put(name, key);
    // Holds the place, since a recursive record refers to itself before it is finished.
    named.put(key, new Json());
    Docs docs = Docs.of(List.of(element), elements);
    Json schema =
        switch (element.getKind()) {
          case ENUM -> Json.type("string").put("enum", JsonForms.constants(element));
          case RECORD -> object(JsonForms.components(type, types), docs.parameters());
          default ->
              new Json()
                  .put(
                      "oneOf",
                      JsonForms.subtypes(type, types).entrySet().stream()
                          .map(this::tagged)
                          .toList());
        };
    named.put(key, schema.put("description", docs.description()));
    return key;
  }

  /** An object takes the tag as a member. An enum cannot, so the two go in an array. */
  private Json tagged(Map.Entry<String, DeclaredType> subtype) {
    Json tag = constant(subtype.getKey());
    Json value = of(subtype.getValue());
    return subtype.getValue().asElement().getKind() == ElementKind.ENUM
        ? Json.type("array").put("items", List.of(tag, value))
        : new Json()
            .put("allOf", List.of(object(new Json().put("@type", tag), List.of("@type")), value));
  }
}
